import { InputError, type Model, type Target } from '@cubewalk/core';
import type { Watch } from '../engine/watch.js';
import * as is from '../options/schema.js';
import { Elimination, type CaseSolver, type Eliminated } from './elimination/elimination.js';
import type { Question } from './elimination/planning/layout.js';

export interface MemoryOptions {
  /**
   * The MiB that an elimination may take.
   * @default 4096
   */
  readonly maxMemory?: number;
}

export const MEMORY_SCHEMA: is.Schema<MemoryOptions> = { maxMemory: is.positive };

export interface Terms extends MemoryOptions, Watch {
  /** What is left of a time limit. */
  readonly seconds?: number;
  /** The user named the method, so that no other may step in. */
  readonly isRequired: boolean;
  readonly solver: CaseSolver;
  /** Of best states. */
  readonly count?: number;
}

/** The foreseen seconds up to which it is chosen where there is no time limit. */
export const PATIENCE: Record<Question, number> = {
  marginals: 30,
  draws: 30,
  'log Z': 5,
  'best state': 5,
  'best states': 5,
};
const PATIENCE_IF_REQUIRED = 3600;
/** The forecast may be too low. */
const SHARE_OF_A_LIMIT = 0.7;

/** What is left of a time limit that began `used` seconds ago, from now on. */
export function countdown(
  timeLimit: number | undefined,
  used: number,
): { used(): number; left(): number | undefined } {
  const began = performance.now();
  const now = (): number => used + (performance.now() - began) / 1000;
  return { used: now, left: () => timeLimit && Math.max(timeLimit - now(), timeLimit / 20) };
}

/** The foreseen seconds that it may take. */
export function allowedSeconds(question: Question, { seconds, isRequired }: Terms): number {
  if (seconds !== undefined) return SHARE_OF_A_LIMIT * seconds;
  return isRequired ? PATIENCE_IF_REQUIRED : PATIENCE[question];
}

function planElimination(target: Target, question: Question, terms: Terms): Elimination {
  const { maxMemory, isRequired } = terms;
  const elimination = new Elimination(target, question, {
    seconds: allowedSeconds(question, terms),
    maxMemory,
  });
  if (!isRequired || !elimination.obstacle) return elimination;
  throw new InputError(
    `An exact answer is out of reach: ${elimination.obstacle}. Leave --method out for an estimate.`,
  );
}

export interface Divided {
  readonly elimination: Elimination;
  /** Of all sites but the `hard` ones, where anything was eliminated. */
  readonly solved?: Eliminated;
  /** The sites that another method has to take, in independent groups, largest first. */
  readonly hard: readonly (readonly number[])[];
}

/** Each takes its own warm-up and its own share of the time. */
const MAX_HARD_PARTS = 6;

/** Eliminates the independent components that are within reach, which may be all or none. */
export async function eliminateWhatFits(
  target: Target,
  question: Question,
  terms: Terms,
): Promise<Divided> {
  const clock = countdown(terms.seconds, 0);
  const elimination = planElimination(target, question, terms);
  const { obstacle, parts, unsolved } = elimination;
  const isOfUse = !obstacle || (unsolved.length > 0 && parts.length + unsolved.length > 1);
  const solved = isOfUse
    ? await finish(elimination, { ...terms, seconds: clock.left() })
    : undefined;
  if (!solved) return { elimination, hard: [allSites(target)] };
  if (solved.log === -Infinity || unsolved.length === 0) return { elimination, solved, hard: [] };
  // While one is sampled the others are fixed, at values that might break their constraints.
  const isApart = !target.isFeasible && unsolved.length <= MAX_HARD_PARTS;
  const hard = isApart
    ? unsolved.toSorted((a, b) => b.length - a.length)
    : [unsolved.flat().sort((a, b) => a - b)];
  return { elimination, solved, hard };
}

export function allSites({ dimension }: Model): number[] {
  return Array.from({ length: dimension }, (_, site) => site);
}

/** Nothing where the clock ends it first. It has no partial result, so the signal makes it throw. */
export async function finish(
  elimination: Elimination,
  { solver, seconds, signal, onProgress, isRequired, count }: Terms,
): Promise<Eliminated | undefined> {
  signal?.throwIfAborted();
  const stop = new AbortController();
  const end = (): void => stop.abort();
  const timer = seconds && setTimeout(end, Math.min(1000 * seconds, 2 ** 31 - 1));
  signal?.addEventListener('abort', end);
  try {
    return await elimination.run(solver, { signal: stop.signal, onProgress }, count);
  } catch (error) {
    signal?.throwIfAborted();
    if (!stop.signal.aborted) throw error;
    if (!isRequired) return undefined;
    throw new InputError('The elimination did not end within --time-limit. Raise it.');
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', end);
  }
}
