// Where in one array each step's result lies, and so what an elimination takes in memory and time.
import type { Step } from './steps.js';

/** All but log Z go back through the steps. Draws and best states do so many times, and so keep every result. */
export type Question = 'log Z' | 'marginals' | 'best state' | 'best states' | 'draws';

export function isAboutBest(question: Question): boolean {
  return question === 'best state' || question === 'best states';
}

export interface Layout {
  readonly entries: number;
  /** Foreseen, for one core of a recent machine. */
  readonly seconds: number;
  /** Where each step's result starts, and for marginals the law of that result's sites. */
  readonly results: Float64Array;
  readonly laws?: Float64Array;
  /**
   * The first step of each segment. A result that only its own segment uses is overwritten by the
   * next segment, and made again on the way back.
   */
  readonly segments: readonly number[];
  /** 1 for each step whose result is not overwritten. */
  readonly isKept: Uint8Array;
}

/** The system takes longer to hand out fresh memory than a step takes to fill it. */
const SECONDS = { term: 1.6e-9, termBack: 2.6e-9, step: 5e-6, freshEntry: 4e-9 };
/** So many entries are not worth saving, where they fit. */
const FEW_ENTRIES = 2 ** 20;

export function secondsOf({ terms }: Step, isBack = false): number {
  return SECONDS.step + terms * (isBack ? SECONDS.termBack : SECONDS.term);
}

/** The quickest that has at most `room` entries, or else the smallest. */
export function layoutOf(steps: readonly Step[], question: Question, room: number): Layout {
  const total = (of: (step: Step) => number): number =>
    steps.reduce((sum, step) => sum + of(step), 0);
  const forth = total((step) => secondsOf(step));
  if (question === 'log Z') {
    const { starts, entries } = onTwoStacks(steps);
    const seconds = forth + entries * SECONDS.freshEntry;
    return { entries, seconds, results: starts, segments: [0], isKept: new Uint8Array(0) };
  }
  const laws = question === 'marginals' ? onTwoStacks(steps) : undefined;
  const back = laws ? total((step) => (step.isOnWayBack ? secondsOf(step, true) : 0)) : 0;
  function withSegmentsOf(capacity: number): Layout {
    const { again, ...layout } = inSegments(steps, capacity, laws?.entries ?? 0);
    const seconds = forth + again + back + layout.entries * SECONDS.freshEntry;
    return { ...layout, laws: laws?.starts, seconds };
  }
  const all = total(({ entries }) => entries);
  let best = withSegmentsOf(all);
  const keepsAll = question === 'draws' || question === 'best states';
  if (keepsAll || best.entries <= Math.min(room, FEW_ENTRIES)) return best;
  const largest = steps.reduce((most, { entries }) => Math.max(most, entries), 1);
  for (let capacity = all / 2; capacity >= largest; capacity /= 2) {
    const next = withSegmentsOf(capacity);
    const isQuicker = next.entries <= room && next.seconds < best.seconds;
    if (best.entries > room ? next.entries < best.entries : isQuicker) best = next;
  }
  return best;
}

/**
 * Each result is held only until it is used. Steps at even and odd depths stack theirs at opposite
 * ends, so that the inputs of a step always lie on top of the other stack.
 */
function onTwoStacks(steps: readonly Step[]): { starts: Float64Array; entries: number } {
  const ends = new Uint8Array(steps.length);
  for (let k = steps.length - 1; k >= 0; k--)
    for (const child of steps[k].children) ends[child] = 1 - ends[k];
  const [heights, below] = [[0, 0], new Float64Array(steps.length)];
  let most = 0;
  steps.forEach(({ entries, children }, k) => {
    below[k] = heights[ends[k]];
    heights[ends[k]] += entries;
    most = Math.max(most, heights[0] + heights[1]);
    for (const child of children) heights[ends[child]] -= steps[child].entries;
  });
  const starts = below.map((height, k) => (ends[k] ? most - height - steps[k].entries : height));
  return { starts, entries: most };
}

/** From entry `from` on: the kept results, then a space that all segments share. */
function inSegments(
  steps: readonly Step[],
  capacity: number,
  from: number,
): Omit<Layout, 'seconds' | 'laws'> & { again: number } {
  const [results, isKept] = [new Float64Array(steps.length), new Uint8Array(steps.length)];
  const usedBy = new Int32Array(steps.length).fill(-1);
  const segments: number[] = [];
  let [kept, filled, shared, again] = [from, 0, 0, 0];
  for (let k = steps.length - 1; k >= 0; k--) {
    const { entries, children } = steps[k];
    if (usedBy[k] === segments.length && filled + entries > capacity) {
      segments.push(k + 1);
      filled = 0;
    }
    for (const child of children) usedBy[child] = segments.length;
    if (usedBy[k] < segments.length) {
      isKept[k] = 1;
      results[k] = (kept += entries) - entries;
    } else {
      results[k] = (filled += entries) - entries;
      shared = Math.max(shared, filled);
      if (segments.length > 0) again += secondsOf(steps[k]);
    }
  }
  return {
    entries: kept + shared,
    results: results.map((start, k) => (isKept[k] ? start : kept + start)),
    segments: [0, ...segments.reverse()],
    isKept,
    again,
  };
}
