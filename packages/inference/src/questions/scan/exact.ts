// What a scan can know without sampling.
import { checkedLogProb, InputError, stateSpace, temper, type Spins } from '@cubewalk/core';
import { secondsLeft } from '../../cross-check/allowance.js';
import { Elimination } from '../../exact/elimination/elimination.js';
import { eachState, MAX_ENUMERATED } from '../../exact/enumerate.js';
import { noFeasibleState } from '../../exact/kernels/independent-draws.js';
import { finish } from '../../exact/try-elimination.js';
import { evaluator } from '../../observables/observables.js';
import type { Task } from './task.js';
import {
  addState,
  magnetizationOf,
  named,
  observablesOf,
  OWN,
  type Estimate,
  type Estimates,
} from './thermodynamics.js';

const SECONDS_PER_TERM = 2e-8;
/** The pace of an enumeration is judged after so many seconds. */
const TRIAL_SECONDS = 0.1;

/**
 * Every observable, by sums over all states, or over the values of the magnetisation where the sites
 * are exchangeable. Nothing where that would take over so many seconds.
 */
export function enumerated(task: Task, seconds: number): Estimates[] | undefined {
  const { target, temperatures, observe, sites } = task;
  const names = Object.keys(observe);
  const space = stateSpace(target);
  // A user's function may tell the sites apart, though the model does not.
  const byCount = target.exchangeable && !space.isCategorical && names.length === 0;
  const size = byCount ? space.dimension + 1 : space.size;
  if (size > 2 ** MAX_ENUMERATED || size * temperatures.length * SECONDS_PER_TERM > seconds)
    return undefined;

  const { ofTally, observables } = magnetizationOf(target);
  const evaluate = evaluator(target, { ...observe, ...observables });
  const [energies, logCounts, magnetizations] = [0, 1, 2].map(() => new Float64Array(size));
  const own = names.map(() => new Float64Array(size));
  const began = performance.now();
  let [visited, kept] = [0, 0];
  function visit(x: Spins, logProb: number, logCount = 0): boolean {
    if (target.isFeasible?.(x) ?? true) {
      const values = evaluate(x);
      energies[kept] = -logProb * task.openedAt;
      logCounts[kept] = logCount;
      magnetizations[kept] = ofTally ? ofTally(space.tally(x)) : values[names.length];
      for (let k = 0; k < own.length; k++) own[k][kept] = values[k];
      kept++;
    }
    const spent = (performance.now() - began) / 1000;
    return ++visited === size || spent < TRIAL_SECONDS || (spent / visited) * size < seconds;
  }
  if (byCount) {
    const x = new Int8Array(space.dimension).fill(-1);
    for (let ups = 0, logCount = 0; visit(x, checkedLogProb(target, x), logCount); x[ups++] = 1) {
      if (ups === x.length) break;
      logCount += Math.log((x.length - ups) / (ups + 1));
    }
  } else eachState(target, visit);
  if (visited < size) return undefined;
  if (kept === 0) throw noFeasibleState(target);

  return temperatures.map((temperature) => {
    const logOver = (k: number, other: number): number =>
      logCounts[k] - logCounts[other] - (energies[k] - energies[other]) / temperature;
    let heaviest = 0;
    for (let k = 1; k < kept; k++) if (logOver(k, heaviest) > 0) heaviest = k;
    const baseEnergy = energies[heaviest];
    const sums = new Float64Array(OWN + own.length);
    for (let k = 0; k < kept; k++) {
      const weight = Math.exp(logOver(k, heaviest));
      addState(sums, weight, energies[k] - baseEnergy, magnetizations[k]);
      for (let j = 0; j < own.length; j++) sums[OWN + j] += weight * own[j][k];
    }
    const means = observablesOf(sums, { temperature, sites, baseEnergy });
    return named(
      names,
      means,
      means.map(() => 0),
    );
  });
}

export type Caloric = Record<'energy' | 'specificHeat', Estimate>;

/** Central differences on seven points, each beside that on five, whose gap bounds its error. */
const POINTS = [-3, -2, -1, 0, 1, 2, 3];
const SLOPE = [
  [-1, 9, -45, 0, 45, -9, 1].map((weight) => weight / 60),
  [0, 1, -8, 0, 8, -1, 0].map((weight) => weight / 12),
];
const CURVATURE = [
  [2, -27, 270, -490, 270, -27, 2].map((weight) => weight / 180),
  [0, -1, 16, -30, 16, -1, 0].map((weight) => weight / 12),
];
/** Between two points, β changes by this share of itself over the root of the number of sites. */
const STEP = 0.03;
/** Of log Z, relative. */
const ROUNDING = 2 ** -48;

/**
 * The energy and the specific heat, from the derivatives of log Z by elimination. Their errors are
 * numerical. Nothing where that would take over about so many seconds.
 */
export async function eliminated(task: Task, seconds: number): Promise<Caloric[] | undefined> {
  const { target, temperatures, sites, problem, stop } = task;
  const each = seconds / temperatures.length / POINTS.length;
  const step = STEP / Math.sqrt(sites);
  const timeAtStart = secondsLeft(stop);
  const results: Caloric[] = [];
  for (const temperature of temperatures) {
    const logs: number[] = [];
    for (const point of POINTS) {
      if (secondsLeft(stop) === 0 || timeAtStart - secondsLeft(stop) > 2 * seconds)
        return undefined;
      const shifted = temperature / task.openedAt / (1 + point * step);
      const plan = planned(task, shifted, 'log Z', each);
      const answer =
        plan && (await finish(plan, { solver: problem.host.solveCases, isRequired: false }));
      if (!answer) return undefined;
      if (answer.log === -Infinity) throw noFeasibleState(target);
      logs.push(answer.log);
    }
    const derivative = (rules: number[][], scale: number): Estimate => {
      const [fine, rough] = rules.map((rule) =>
        rule.reduce((sum, weight, k) => sum + weight * (logs[k] - logs[3]), 0),
      );
      const error = Math.abs(fine - rough) + ROUNDING * (sites + Math.abs(logs[3]));
      return { mean: fine * scale, standardError: error * Math.abs(scale) };
    };
    const heat = derivative(CURVATURE, 1 / step ** 2 / sites);
    results.push({
      energy: derivative(SLOPE, -temperature / step / sites),
      specificHeat: { ...heat, mean: Math.max(0, heat.mean ?? 0) },
    });
  }
  return results;
}

/** The elimination of the target at a further temperature, where it fits in so many seconds. */
export function planned(
  { target }: Task,
  temperature: number,
  question: 'log Z' | 'draws',
  seconds: number,
): Elimination | undefined {
  try {
    const plan = new Elimination(temper(target, temperature), question, {
      seconds,
      maxMemory: 512,
    });
    return plan.obstacle ? undefined : plan;
  } catch (error) {
    // Faulty factors must not cost a scan that can do without them its result.
    if (InputError.is(error)) return undefined;
    throw error;
  }
}
