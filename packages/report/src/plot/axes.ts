import { figure } from '@cubewalk/core/internal';

export interface Axis {
  readonly title: string | null;
  readonly type: 'linear' | 'log';
  /** From left to right, or from bottom to top. */
  readonly domain: readonly [number, number];
  /** Default: round values. A label is never a user's text. */
  readonly ticks?: readonly (readonly [value: number, label: string])[];
  /** The values are counts, with no ticks between them. */
  readonly whole?: boolean;
}

export function extent(values: Iterable<number>): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

const MARGIN = 0.04;

/** Holds the values with a margin, even where they are all the same. */
export function linearAxis(title: string | null, values: Iterable<number>): Axis {
  const [low, high] = extent(values);
  const size = Math.max(Math.abs(low), Math.abs(high));
  const margin = high - low > 1e-9 * size ? MARGIN * (high - low) : MARGIN * size || 1;
  return { title, type: 'linear', domain: [low - margin, high + margin] };
}

/** In decades. Any stretch of this length holds two of the ticks 1, 2 and 5. */
const SHORTEST_SPAN = 0.7;
const MAX_TICKS = 8;
const DECADES_PER_TICK = [1, 2, 3, 5, 10, 20, 50, 100];

/** Holds the values that are positive and finite. */
export function logAxis(title: string, values: readonly number[]): Axis {
  const logs = values.map(Math.log10).filter(Number.isFinite);
  const [least, most] = logs.length > 0 ? extent(logs) : [0, 0];
  const margin = Math.max(MARGIN * (most - least), (SHORTEST_SPAN - (most - least)) / 2);
  const [low, high] = [Math.max(least - margin, -307), Math.min(most + margin, 308)];
  const domain = [10 ** low, 10 ** high] as const;
  const step = DECADES_PER_TICK.find((decades) => high - low <= MAX_TICKS * decades) as number;
  const digits = high - low <= 1.7 ? [1, 2, 5] : high - low <= 2.5 ? [1, 3] : [1];
  const plain = low > -4 && high < 5;
  const ticks: [number, string][] = [];
  for (let power = step * Math.floor(low / step); power <= high; power += step) {
    for (const digit of digits) {
      const value = Number(`${digit}e${power}`);
      const label = plain ? figure(value) : powerText(digit, power);
      if (value >= domain[0] && value <= domain[1]) ticks.push([value, label]);
    }
  }
  return { title, type: 'log', domain, ticks };
}

/** The most characters that a tick's label can have. */
export function labelLength({ domain, ticks }: Axis): number {
  if (ticks) return Math.max(0, ...ticks.map(([, label]) => label.length));
  const [low, high] = extent(domain);
  const first = Math.floor(Math.log10(Math.max(-low, high, 1)));
  const last = Math.floor(Math.log10((high - low) / 8));
  // A sign, the digits, and a point or a unit.
  return (
    Number(low < 0) +
    (first - (first < 5 ? Math.min(last, 0) : last) + 1) +
    (first < 5 ? Number(last < 0) : 2)
  );
}

function powerText(digit: number, power: number): string {
  if (power === 0) return String(digit);
  const raised = [...String(power)].map((sign) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(sign)] ?? '⁻').join('');
  return `${digit === 1 ? '' : `${digit}·`}10${raised}`;
}

/** A log axis has no zero. This adds a row for it below the rest, and says where that lies. */
export function withZeroRow(axis: Axis): { axis: Axis; zero: number; divide: number } {
  const [low, high] = axis.domain;
  const below = (share: number): number => low * (low / high) ** share;
  const zero = below(0.08);
  const ticks = [[zero, '0'] as const, ...(axis.ticks ?? [])];
  return { axis: { ...axis, domain: [below(0.14), high], ticks }, zero, divide: below(0.02) };
}
