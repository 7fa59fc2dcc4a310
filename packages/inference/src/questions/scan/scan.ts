import { InputError, requireTarget, type Model, type Seed, type Spec } from '@cubewalk/core';
import { figure, freshSeed, roundingDoubt } from '@cubewalk/core/internal';
import { secondsLeft } from '../../cross-check/allowance.js';
import { MAX_ENUMERATED } from '../../exact/enumerate.js';
import {
  OBSERVE_SCHEMA,
  requireOtherNames,
  type ObserveOptions,
} from '../../observables/observables.js';
import * as is from '../../options/schema.js';
import {
  MODEL_SCHEMA,
  openProblem,
  type Asked,
  type ModelFacts,
  type ModelOptions,
  type Problem,
} from '../../problem/problem.js';
import { chooseMethod, namedMethod, type SamplingMethod } from './choose-method.js';
import { eliminated, enumerated, type Caloric } from './exact.js';
import { chainCount, runsOf } from './runs.js';
import type { Doubt } from './series.js';
import { spendTime } from './share-time.js';
import type { Task } from './task.js';
import { BUILT_IN_OBSERVABLES, type Estimates } from './thermodynamics.js';

export interface ScanOptions extends Omit<ModelOptions, 'temperature'>, ObserveOptions {
  /**
   * At each of these, the target is p^(1/temperature).
   * @example [2, 2.25, 2.5]
   */
  readonly temperature: number | readonly number[];
  /** @default 'auto': exact where that is cheap, and else what suits the model */
  readonly method?: 'auto' | 'exact' | 'clusters' | 'langevin' | 'sweeps' | 'tempering';
  /**
   * The seconds to use. With `draws`, it only cuts the scan short.
   * @default up to 20, and less once the errors are under 0.5%
   */
  readonly timeLimit?: number;
  /**
   * Draws of each chain at each temperature. The seed then fixes the result.
   * @default as many as the time allows
   */
  readonly draws?: number;
  /** @default 4 to 16 by the method, and without `draws` enough for all threads */
  readonly chains?: number;
}

export const MAX_TEMPERATURES = 1000;

export const SCAN_SCHEMA: is.Schema<ScanOptions> = {
  ...MODEL_SCHEMA,
  ...OBSERVE_SCHEMA,
  temperature: is.oneOrMore(is.positive),
  method: is.oneOf('auto', 'exact', 'clusters', 'langevin', 'sweeps', 'tempering'),
  timeLimit: is.positive,
  draws: is.integer(1),
  chains: is.integer(1, 4096),
};

export interface ScanPoint {
  readonly temperature: number;
  readonly observables: Estimates;
  /** That the estimates rest on, of all chains together. 0 where they are exact. */
  readonly draws: number;
  readonly warnings: string[];
}

export interface ScanResult extends Omit<ModelFacts, 'temperature'> {
  readonly method: 'enumeration' | SamplingMethod;
  /** No number has a Monte Carlo error. */
  readonly exact: boolean;
  /** Why this method was taken, in words. */
  readonly reason: string;
  /** These three are `null` for an exact scan. */
  readonly kernel: string | null;
  readonly chains: number | null;
  readonly seed: Seed | null;
  /** In the order of the temperatures as they were given. */
  readonly results: ScanPoint[];
  /** Those of `results`, each with its temperatures. */
  readonly warnings: string[];
}

const DEFAULT_SECONDS = 20;
/** Shares of the time that an exact method may take, and that is left for the result. */
const SHARES = { enumeration: 0.5, elimination: 0.15, reserve: 0.03 };
const MILLISECONDS_BETWEEN_YIELDS = 50;
/** In standard errors, between the draws and an elimination. */
const CLEAR_GAP = 5;

/**
 * Energy, specific heat, magnetisation, susceptibility and Binder's cumulant at each temperature.
 * @example
 * const { results } = await scan('ising:rows=16,cols=16,J=1', { temperature: [2, 2.25, 2.5] });
 */
export async function scan(target: Model | Spec, options: ScanOptions): Promise<ScanResult> {
  const valid = is.checked(options ?? {}, SCAN_SCHEMA);
  return scanProblem(openProblem(target, { ...valid, temperature: hottestOf(valid) }), valid);
}

/** The temperature at which to open the model, since a penalty that serves there serves at all. */
export function hottestOf(options: Pick<ScanOptions, 'temperature'>): number {
  return Math.max(...temperaturesOf(options));
}

function temperaturesOf({ temperature = [] }: Pick<ScanOptions, 'temperature'>): number[] {
  const distinct = [...new Set([temperature].flat())];
  if (distinct.length > 0 && distinct.length <= MAX_TEMPERATURES) return distinct;
  throw new InputError(
    `A scan needs from 1 to ${MAX_TEMPERATURES} temperatures, but has ${distinct.length}. Give them as in --temperature 1:3:9.`,
  );
}

export async function scanProblem(
  problem: Problem,
  options: Asked<ScanOptions>,
): Promise<ScanResult> {
  const { method = 'auto' } = options;
  const task = taskOf(problem, options);
  const { target, format, reading, dimension } = problem.facts;
  const facts = { target, format, reading, dimension };
  task.onProgress?.({ stage: 'choosing a method', fraction: 0 });

  const isRequired = method === 'exact';
  const patience = isRequired ? (options.timeLimit ?? Infinity) : SHARES.enumeration * task.seconds;
  const exact = (isRequired || method === 'auto') && enumerated(task, patience);
  if (exact) {
    const results = task.temperatures.map((temperature, k) => {
      const observables = exact[k];
      return { temperature, observables, draws: 0, warnings: rounding(task, observables, k) };
    });
    return {
      ...{ ...facts, method: 'enumeration', exact: true },
      reason: isRequired ? 'it was asked for' : 'the sums over all states are cheap',
      ...{ kernel: null, chains: null, seed: null, results, warnings: byWarning(results) },
    };
  }
  if (isRequired) {
    throw new InputError(
      `An exact scan takes up to 2^${MAX_ENUMERATED} states, or an exchangeable model without --observe, ` +
        'within --time-limit. Leave --method out for estimates.',
    );
  }
  return { ...facts, ...(await bySampling(task, method === 'auto' ? undefined : method)) };
}

function taskOf(problem: Problem, options: Asked<ScanOptions>): Task {
  const { observe = {}, seed = freshSeed(), chains, draws, timeLimit, signal } = options;
  requireOtherNames(observe, [...BUILT_IN_OBSERVABLES, 'temperature', 'warnings'], 'a scan');
  const seconds = timeLimit ?? DEFAULT_SECONDS + problem.seconds;
  const left = Math.max(seconds - problem.seconds, seconds / 20) * (1 - SHARES.reserve);
  const isTimed = timeLimit !== undefined || draws === undefined;
  return {
    ...{ problem, observe, seed, chains, draws, onProgress: options.onProgress },
    target: requireTarget(problem.model, 'A scan'),
    openedAt: problem.facts.temperature,
    temperatures: temperaturesOf(options),
    sites: problem.facts.dimension,
    seconds: timeLimit ?? DEFAULT_SECONDS,
    endsEarly: timeLimit === undefined,
    stop: { signal, deadline: isTimed ? performance.now() + 1000 * left : undefined },
  };
}

async function bySampling(
  task: Task,
  asked?: SamplingMethod,
): Promise<Omit<ScanResult, keyof ModelFacts>> {
  const { problem, target, temperatures, seed, stop, onProgress } = task;
  const caloric = asked ? undefined : await eliminated(task, SHARES.elimination * task.seconds);
  return problem.host.withEngine(async (engine) => {
    const choice = await (asked ? namedMethod(task, engine, asked) : chooseMethod(task, engine));
    const chains = chainCount(task, choice);
    const all = secondsLeft(stop);
    let lastYield = performance.now();
    async function onSegment(): Promise<void> {
      if (performance.now() - lastYield < MILLISECONDS_BETWEEN_YIELDS) return;
      const made = runs.flatMap((run) => run.series).reduce((sum, { draws }) => sum + draws, 0);
      const byDraws = made / chains / temperatures.length / (task.draws ?? Infinity);
      const fraction = Math.min(1, Math.max(byDraws, 1 - secondsLeft(stop) / all || 0));
      onProgress?.({ stage: made > 0 ? 'sampling' : 'warm-up', fraction });
      // Without a turn of the event loop, no signal could be heard.
      await new Promise((resolve) => setTimeout(resolve));
      lastYield = performance.now();
    }
    const runs = runsOf(task, choice, { model: target, engine, stop, onSegment });
    await spendTime(task, runs, choice.method === 'tempering' || choice.method === 'langevin');

    const doubts = runs.flatMap((run) => run.doubts());
    const results = runs
      .flatMap((run) => run.series)
      .map((series, k): ScanPoint => {
        const sampled = series.estimates();
        const doubt = doubts[k] ?? (caloric && disagreement(sampled, caloric[k]));
        const observables = { ...sampled, ...caloric?.[k] };
        const warnings = doubt ? [`${doubt.finding} ${adviceFor(doubt, task)}`] : [];
        warnings.push(...rounding(task, observables, k));
        return { temperature: temperatures[k], observables, draws: series.draws, warnings };
      });
    const { method, kernel } = choice;
    const exactPart = caloric ? '; the energy and the specific heat are by elimination' : '';
    const reason = choice.reason + exactPart;
    return {
      method,
      exact: false,
      reason,
      kernel,
      chains,
      seed,
      results,
      warnings: byWarning(results),
    };
  });
}

function disagreement({ energy }: Estimates, exact: Caloric): Doubt | undefined {
  const gap = Math.abs((energy.mean ?? NaN) - (exact.energy.mean ?? NaN));
  const error = (energy.standardError ?? 0) + (exact.energy.standardError ?? 0);
  if (!(gap > CLEAR_GAP * error)) return undefined;
  const finding = `The draws have the energy ${figure(energy.mean, 6)}, and miss the exact one by more than their error.`;
  return { kind: 'disagree', finding };
}

function adviceFor({ kind }: Doubt, { draws }: Task): string {
  const longer = draws === undefined ? 'Allow more time with --time-limit.' : 'Raise --draws.';
  return {
    empty: 'Allow more time with --time-limit.',
    infeasible: `Raise --penalty. ${longer}`,
    disagree: `Do not trust these estimates. ${longer}`,
    short: `The error bars are rough. ${longer}`,
    still: 'Either other values are that rare, or the chains are stuck.',
  }[kind];
}

function rounding({ sites, temperatures }: Task, { energy }: Estimates, k: number): string[] {
  const doubt = roundingDoubt(((energy.mean ?? 0) * sites) / -temperatures[k]);
  return doubt === undefined ? [] : [doubt];
}

function byWarning(results: readonly ScanPoint[]): string[] {
  const where = new Map<string, string[]>();
  for (const { temperature, warnings } of results)
    for (const text of warnings)
      where.set(text, [...(where.get(text) ?? []), figure(temperature, 7)]);
  return [...where].map(([text, temperatures]) => `At T = ${temperatures.join(', ')}: ${text}`);
}
