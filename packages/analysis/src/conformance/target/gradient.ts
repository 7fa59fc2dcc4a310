// A gradient belongs to a continuation of log p to real x, which a target does not spell out. Two can
// be had from `logProb`: the multilinear one, and the one that its own code computes on real numbers.
import { isTarget, stateSpace, type Random, type Spins, type Target } from '@cubewalk/core';
import { at, isClose, show, written } from '../compare.js';
import { Fault, Undecided, where, type Rule } from '../rule.js';
import { sitesOf } from '../states.js';
import { trueGain, type TargetCase } from './case.js';

/** One entry of the gradient, beside the multilinear continuation's. */
interface Entry {
  readonly x: Spins;
  readonly site: number;
  /** How it is read from the gradient. */
  readonly words: string;
  readonly value: number;
  readonly central: number;
  readonly size: number;
}

const STEP = 1e-5;
const DIFFERENCE_TOLERANCE = 1e-6;
const KINK = 1e-3;
const EDGES_WALKED = 64;
const POINTS_PER_EDGE = 64;

export const gradient: Rule<TargetCase> = {
  name: 'gradient',
  claim: 'The gradient is that of a continuation of logProb',
  select: where(({ target }) => target.gradient && !target.hiddenLayer),
  verify({ target, states }, { random }) {
    if (!isTarget(target)) throw new Undecided('There is no logProb to compare it with.');
    const entries = entriesOf(target, states, random);
    const odd = entries.find(({ value, central, size }) => !isClose(value, central, size));
    if (!odd) return;
    const difference = target.cardinalities
      ? `logProb changes by ${show(odd.central)}`
      : `half the difference of logProb between +1 and -1 is ${show(odd.central)}`;
    if (target.multilinear) throw mismatch(odd, `${difference}, as multilinear promises`);
    if (!target.cardinalities && followsSlopes(target, entries, odd, random)) return;
    if (entries.reduce((sum, { value, central }) => sum + value * central, 0) < 0) {
      throw mismatch(odd, `${difference}. Over all states, it points downhill`);
    }
    const factor = odd.value / odd.central;
    if (entries.every(({ value, central, size }) => isClose(value, factor * central, size))) {
      throw mismatch(odd, `${difference}. It is off by the factor ${show(factor)} everywhere`);
    }
    const obstacle = target.cardinalities
      ? 'logProb takes values, and so has no slope in the one-hot input to compare.'
      : 'logProb is not smooth at real x. Write it in arithmetic on x, or declare multilinear.';
    throw new Undecided(
      `${mismatch(odd, difference).message} That may be another continuation's, but ${obstacle}`,
    );
  },
};

function mismatch({ x, words, value }: Entry, other: string): Fault {
  return new Fault(`${at(x)}, ${words} is ${show(value)}, but ${other}.`);
}

/** False where `logProb` has no slopes at real x to hold the gradient to. */
function followsSlopes(target: Target, entries: Entry[], odd: Entry, random: Random): boolean {
  const wrong = entries.find((entry) => !isSlope(along(target, entry.x, entry.site), entry));
  const edges = Array.from({ length: EDGES_WALKED }, () => entries[random.below(entries.length)]);
  if (![odd, wrong ?? odd, ...edges].every(({ x, site }) => isSmooth(along(target, x, site))))
    return false;
  if (!wrong) return true;
  const found = slope(along(target, wrong.x, wrong.site), wrong.x[wrong.site]);
  throw mismatch(wrong, `the slope of logProb at real x is ${show(found, 7)}`);
}

function entriesOf(target: Target, states: readonly Spins[], random: Random): Entry[] {
  const space = stateSpace(target);
  return states.flatMap((x) => {
    const values = written((y, out) => target.gradient?.(y, out), x, target);
    function ofSpin(site: number): Entry {
      const { gain, size } = trueGain(target, x, site);
      const words = `gradient[${site}]`;
      return { x, site, words, value: values[site], central: (-x[site] * gain) / 2, size };
    }
    /** Only the differences within a site matter. */
    const ofValues = (site: number): Entry[] =>
      Array.from({ length: space.cardinality(site) }, (_, k) => {
        const { gain, size } = trueGain(target, x, site, k);
        const [to, from] = [k, x[site]].map((value) => space.offset(site) + value);
        const words = `gradient[${to}] - gradient[${from}]`;
        return { x, site, words, value: values[to] - values[from], central: gain, size };
      });
    return sitesOf(x.length, random).flatMap((site) =>
      space.isCategorical ? ofValues(site) : ofSpin(site),
    );
  });
}

/** `logProb` as a function of one real coordinate. NaN where it refuses that. */
function along(target: Target, x: Spins, site: number): (t: number) => number {
  const point = Float64Array.from(x);
  return (t) => {
    point[site] = t;
    try {
      return target.logProb(point as unknown as Spins);
    } catch {
      return NaN;
    }
  };
}

function slope(f: (t: number) => number, t: number): number {
  return (f(t + STEP) - f(t - STEP)) / (2 * STEP);
}

/** At a kink, such as that of max(0, t), the slope on either side will do. */
function isSlope(f: (t: number) => number, { x, site, value, size }: Entry): boolean {
  const t = x[site];
  const slopes = [slope(f, t), slope(f, t - STEP), slope(f, t + STEP)];
  const hasKink = !isClose(slopes[1], slopes[2], size, KINK);
  return hasKink
    ? slopes.some((each) => isClose(value, each, size, KINK))
    : isClose(value, slopes[0], size, DIFFERENCE_TOLERANCE);
}

/** Whether the slope from −1 to +1 adds up to the rise. A branch on a spin's sign makes a jump. */
function isSmooth(f: (t: number) => number): boolean {
  const width = 2 / POINTS_PER_EDGE;
  let [rise, travel] = [0, 0];
  for (let k = 0; k < POINTS_PER_EDGE; k++) {
    const part = width * slope(f, -1 + (k + 0.5) * width);
    rise += part;
    travel += Math.abs(part);
  }
  const endsAreTame = [-1, 1].every((t) => Math.abs(slope(f, t)) <= 100 * (travel + 1));
  return endsAreTame && Math.abs(rise - (f(1) - f(-1))) <= 1e-3 * travel + STEP;
}
