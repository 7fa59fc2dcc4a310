// Parameters that may make a small instance of an entry. Many will not, and the caller tries each.
import type { Entry, Parameter, ParameterValues } from '@cubewalk/core';

type Declared = Readonly<Record<string, Parameter>>;

const COUNT =
  /^(d|n|dim|dimension|size|length|count|spins|sites|bits|variables|visible)$|^n(um)?_?(spins|sites|bits|var)/i;
const SIDE = /^(rows|cols|columns|width|height|side|l[xyz]?)$/i;
const REAL =
  /^(alpha|beta|gamma|lambda|theta|mu|[bhj]|field|bias|coupling|strength|weight|scale)$/i;
const SIGNED = /^([bhj]|field|bias|coupling)$/i;

/**
 * Sizes to try in turn: for a number of spins, for the sides of a lattice, and for anything else. The
 * last is for a larger instance, beside the small ones.
 */
const SIZES = [
  { count: 5, sides: [2, 3], other: 3 },
  { count: 4, sides: [3, 3], other: 2 },
  { count: 2, sides: [2, 1], other: 2 },
  { count: 6, sides: [3, 2], other: 3 },
  { count: 8, sides: [2, 2], other: 4 },
  { count: 9, sides: [4, 2], other: 1 },
  { count: 3, sides: [4, 4], other: 1 },
  { count: 16, sides: [1, 1], other: 8 },
  { count: 12, sides: [4, 3], other: 3 },
];
/** Fit for a coupling, a rate and a probability alike. None is 0 or 1, which hide a missing term. */
const REALS = [0.7, 0.3, 0.45, 0.9, 0.15];

function within({ min = -Infinity, max = Infinity }: Parameter, value: number): number {
  if (value >= min && value <= max) return value;
  if (Number.isInteger(value)) return value < min ? Math.ceil(min) : Math.floor(max);
  const width = Number.isFinite(max - min) ? max - min : 1;
  return Number((value < min ? min + value * width : max - value * width).toPrecision(6));
}

function guess(key: string, parameter: Parameter, round: number, place: number): unknown {
  const { count, sides, other } = SIZES[round];
  const size = COUNT.test(key) ? count : SIDE.test(key) ? sides[place % 2] : undefined;
  const { type, choices } = parameter;
  if (type === 'boolean') return round % 2 === 1;
  if (choices) return choices[round % choices.length];
  if (type === 'integer') return within(parameter, size ?? other);
  if (type === 'number') {
    const real = REALS[(round + place) % REALS.length];
    const isNegative = round % 2 === 1 && SIGNED.test(key) && (parameter.min ?? -1) <= -real;
    return within(parameter, size ?? (isNegative ? -real : real));
  }
  return type === 'string' && isRequired(parameter) ? String(round + 1) : undefined;
}

function isRequired(parameter: Parameter): boolean {
  return parameter.default === undefined && !parameter.optional;
}

function guesses(
  declared: Declared,
  varies: (key: string, parameter: Parameter) => boolean,
): ParameterValues[] {
  return SIZES.map((_, round) =>
    Object.fromEntries(
      Object.entries(declared)
        .map(([key, parameter], place) => [
          key,
          isRequired(parameter) || varies(key, parameter)
            ? guess(key, parameter, round, place)
            : undefined,
        ])
        .filter(([, value]) => value !== undefined),
    ),
  );
}

/** The keys that `create` reads from its parameters. */
function keysReadBy(create: (parameters: ParameterValues) => unknown): string[] {
  const keys = new Set<string>();
  for (const answer of [undefined, 2]) {
    const get = (_: object, key: string | symbol): unknown => {
      if (typeof key === 'string') keys.add(key);
      return answer;
    };
    try {
      create(new Proxy({}, { get }));
    } catch {
      // The keys that it read before it gave up are the ones that it cannot do without.
    }
  }
  return [...keys];
}

const isSize = (key: string): boolean => COUNT.test(key) || SIDE.test(key);

/** A range or a list of values is the author's word that any of them will do. */
function isOpen(parameter: Parameter): boolean {
  const { type, min, max, choices } = parameter;
  return type === 'boolean' || choices !== undefined || (min !== undefined && max !== undefined);
}

/** Guesses of one kind. The `further` ones are added where some of the `first` work. */
export interface Guesses {
  readonly first: readonly ParameterValues[];
  readonly further?: readonly ParameterValues[];
}

type Create = (parameters: ParameterValues) => unknown;

const everything = (): boolean => true;
const nothing = (): boolean => false;

/** Undeclared parameters, taken as real numbers and as integers. */
function supposed(create: Create): Declared[] {
  const keys = keysReadBy(create);
  return (['number', 'integer'] as const).map((other) => {
    const typeOf = (key: string): Parameter['type'] => (REAL.test(key) ? 'number' : other);
    return Object.fromEntries(keys.map((key) => [key, { type: typeOf(key), optional: true }]));
  });
}

/**
 * For a target, from the most telling guesses to the most desperate. Its defaults come second, since
 * they tend to be large or to switch a term off.
 */
export function guessTarget({ parameters }: Entry, create: Create): Guesses[] {
  const [declared, wholes = declared] = parameters ? [parameters] : supposed(create);
  const isSafe = (key: string, { type }: Parameter): boolean =>
    isSize(key) || (parameters ? type !== 'integer' : REAL.test(key));
  const defaults = guesses(declared, nothing);
  return [
    guesses(declared, isSafe),
    guesses(declared, everything),
    guesses(wholes, everything),
    guesses(declared, isSize),
    defaults,
  ].map((first) => ({ first, further: [first[first.length - 1], defaults[0]] }));
}

/** For a score or a kernel, whose defaults are kept where no range says what else will do. */
export function guessSettings({ parameters }: Entry, create: Create): Guesses[] {
  const kinds = parameters ? [parameters] : supposed(create);
  const open = guesses(kinds[0], (_, parameter) => isOpen(parameter));
  return [
    { first: [guesses(kinds[0], nothing)[0], ...open] },
    ...kinds.map((declared) => ({ first: guesses(declared, everything) })),
  ];
}
