// A gradient belongs to a continuation of log p to real x, which a target does not spell out. Two can
// be had from `logProb`: the multilinear one, and the one that its own code computes on real numbers.
import { isTarget, type Random, type Spins, type Target } from '@cubewalk/core';
import { at, isClose, show, sitesOf, written } from '../compare.js';
import { Fault, Undecided, where, type Rule } from '../rule.js';
import { trueGain, type TargetCase } from './case.js';

/** One entry of the gradient, beside the multilinear continuation's. */
interface Entry {
  readonly x: Spins;
  readonly site: number;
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
    const difference = `half the difference of logProb between +1 and -1 is ${show(odd.central)}`;
    if (target.multilinear) throw mismatch(odd, `${difference}, as multilinear promises`);

    const wrong = entries.find((entry) => !isSlope(along(target, entry.x, entry.site), entry));
    const edges = Array.from({ length: EDGES_WALKED }, () => entries[random.below(entries.length)]);
    if ([odd, wrong ?? odd, ...edges].every(({ x, site }) => isSmooth(along(target, x, site)))) {
      if (!wrong) return;
      const found = slope(along(target, wrong.x, wrong.site), wrong.x[wrong.site]);
      throw mismatch(wrong, `the slope of logProb at real x is ${show(found, 7)}`);
    }
    if (entries.reduce((sum, { value, central }) => sum + value * central, 0) < 0) {
      throw mismatch(odd, `${difference}. Over all states, it points downhill`);
    }
    const factor = odd.value / odd.central;
    if (entries.every(({ value, central, size }) => isClose(value, factor * central, size))) {
      throw mismatch(odd, `${difference}. It is off by the factor ${show(factor)} everywhere`);
    }
    throw new Undecided(
      `${mismatch(odd, difference).message} That may be another continuation's, but logProb is ` +
        'not smooth at real x. Write it in arithmetic on x, or declare multilinear.',
    );
  },
};

function mismatch({ x, site, value }: Entry, other: string): Fault {
  return new Fault(`${at(x)}, gradient[${site}] is ${show(value)}, but ${other}.`);
}

function entriesOf(target: Target, states: readonly Spins[], random: Random): Entry[] {
  return states.flatMap((x) => {
    const values = written((y, out) => target.gradient?.(y, out), x);
    return sitesOf(x.length, random).map((site) => {
      const { gain, size } = trueGain(target, x, site);
      return { x, site, value: values[site], central: (-x[site] * gain) / 2, size };
    });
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
