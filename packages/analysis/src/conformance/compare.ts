// The exact comparisons. Each throws a `Fault` that names the state and both numbers.
import {
  InputError,
  showState,
  stateSpace,
  type Model,
  type Random,
  type Spins,
} from '@cubewalk/core';
import { Fault } from './rule.js';
import { sitesOf } from './states.js';

/** Relative. It leaves room for the rounding of doubles, and for nothing else. */
export const TOLERANCE = 1e-9;

export function sameState(x: Spins, y: Spins): boolean {
  return x.length === y.length && x.every((spin, site) => spin === y[site]);
}

export function show(value: unknown, digits = 10): string {
  return typeof value === 'number' ? String(Number(value.toPrecision(digits))) : String(value);
}

export const at = (x: Spins): string => `At state ${showState(x)}`;

/** `size` is that of the terms from which the two were computed. */
export function isClose(a: number, b: number, size = 1, tolerance = TOLERANCE): boolean {
  const gap = Math.abs(a - b);
  return a === b || (gap < Infinity && gap <= tolerance * (size + Math.abs(a) + Math.abs(b)));
}

/** A value, with the words that lead up to it in a message. */
type Claim = readonly [words: string, value: number];

export function requireClose(x: Spins, [says, a]: Claim, [but, b]: Claim, size = 1): void {
  if (!isClose(a, b, size)) throw new Fault(`${at(x)}, ${says} ${show(a)}, but ${but} ${show(b)}.`);
}

export type Writer = (x: Spins, out: Float64Array) => void;

/** What a gradient, a score or a stage writes at `x`. */
export function written(write: Writer, x: Spins, model?: Model): Float64Array {
  const out = new Float64Array(model ? stateSpace(model).entries : x.length);
  write(x.slice(), out);
  return out;
}

/** An entry of a score or a gradient, in words. */
export function entryName(model: Model, entry: number): string {
  const space = stateSpace(model);
  if (!space.isCategorical) return `site ${entry}`;
  let site = 0;
  while (site + 1 < space.dimension && space.offset(site + 1) <= entry) site++;
  return `value ${entry - space.offset(site)} of site ${site}`;
}

/** Adds the state to an error that is thrown by a plugin's code. */
function placed<T>(x: Spins, compute: () => T): T {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Fault || InputError.is(error)) throw error;
    throw new Fault(`${at(x)}, it throws ${String(error)}`);
  }
}

/**
 * `evaluate` must leave its state alone, and give the same again in any order. Like a sampler, the
 * second round reuses one array, which shows a cache that goes by the array and not by its content.
 */
export function requirePure(
  name: string,
  states: readonly Spins[],
  evaluate: (x: Spins) => ArrayLike<number>,
  entry = (site: number): string => `for site ${site}`,
): void {
  const first = states.map((x) => {
    const copy = x.slice();
    const values = placed(x, () => evaluate(copy));
    if (sameState(copy, x)) return values;
    throw new Fault(`${at(x)}, ${name} changes the state to ${showState(copy)}. Work on a copy.`);
  });
  const reused = new Int8Array(states[0].length);
  for (let k = states.length - 1; k >= 0; k--) {
    reused.set(states[k]);
    const again = evaluate(reused);
    for (let i = 0; i < again.length; i++) {
      if (isClose(first[k][i], again[i])) continue;
      throw new Fault(
        `${at(states[k])}, ${name} gives ${show(first[k][i])}` +
          `${again.length > 1 ? ` ${entry(i)}` : ''}, but ${show(again[i])} on a later call. ` +
          'It must depend on the state alone.',
      );
    }
  }
}

/** Stands in `out` for what an earlier call left there. */
const STALE = 7.25;

/** A pure function that writes every entry of `out`, whatever was there, with a value that `fits`. */
export function requireWriter(
  name: string,
  { target, states }: { readonly target: Model; readonly states: readonly Spins[] },
  write: Writer,
  [expected, fits]: [string, (value: number) => boolean] = ['a finite number', Number.isFinite],
): void {
  const { entries } = stateSpace(target);
  const place = (entry: number): string => `for ${entryName(target, entry)}`;
  function evaluate(x: Spins): Float64Array {
    const out = new Float64Array(entries);
    write(x, out);
    const entry = out.findIndex((value) => !fits(value));
    if (entry < 0) return out;
    throw new Fault(`${at(x)}, ${name} gives ${out[entry]} ${place(entry)}, not ${expected}.`);
  }
  requirePure(name, states, evaluate, place);
  for (const x of states) {
    const [clean, stale] = [written(write, x, target), new Float64Array(entries).fill(STALE)];
    write(x.slice(), stale);
    const site = stale.findIndex((value, i) => !isClose(value, clean[i]));
    if (site < 0) continue;
    throw new Fault(
      `${at(x)}, ${name} leaves ${show(clean[site])} in out[${site}] where that held 0, but ` +
        `${show(stale[site])} where it held ${STALE}. It must write every entry of out; ` +
        'what it returns is ignored.',
    );
  }
}

/** The state with the spins of a site and the next one exchanged. Such swaps make any permutation. */
export function swapped(x: Spins, site: number): Spins {
  const y = x.slice();
  [y[site], y[site + 1]] = [x[site + 1], x[site]];
  return y;
}

/** Exchanging two sites of the state must exchange the same two entries of what is written. */
export function requireEquivariant(
  name: string,
  states: readonly Spins[],
  write: Writer,
  random: Random,
): void {
  for (const x of states) {
    const here = written(write, x);
    for (const site of sitesOf(x.length - 1, random)) {
      const y = swapped(x, site);
      written(write, y).forEach((there, j) => {
        const i = j === site ? site + 1 : j === site + 1 ? site : j;
        if (isClose(here[i], there)) return;
        throw new Fault(
          `${at(x)}, ${name} of site ${i} is ${show(here[i])}, but with sites ${site} and ` +
            `${site + 1} exchanged, at ${showState(y)}, that of site ${j} is ${show(there)}.`,
        );
      });
    }
  }
}
