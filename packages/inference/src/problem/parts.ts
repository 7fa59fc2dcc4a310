// Independent parts of a model, taken one by one.
import { variableNames, type Progress, type Seed, type Spins } from '@cubewalk/core';
import { freshSeed } from '@cubewalk/core/internal';
import type { Watch } from '../engine/watch.js';
import type { Problem } from './problem.js';
import { ownValues } from './values.js';

export interface PartTerms extends Pick<Watch, 'signal' | 'onProgress'> {
  readonly seed?: Seed;
  /** With the seconds that the problem has used, as a time limit counts them. */
  readonly timeLimit?: number;
}

/**
 * Asks about each group of sites, with all other sites fixed as in `state`. Each gets its own seed,
 * and a share of the time by its size.
 */
export async function eachPart<Result>(
  problem: Problem,
  groups: readonly (readonly number[])[],
  state: Spins | undefined,
  { seed = freshSeed(), timeLimit, signal, onProgress }: PartTerms,
  ask: (part: Problem, terms: PartTerms & { seed: Seed }) => Promise<Result>,
): Promise<Result[]> {
  const began = performance.now() / 1000 - problem.seconds;
  const all = groups.reduce((sum, { length }) => sum + length, 0);
  const results: Result[] = [];
  let done = 0;
  for (const sites of groups) {
    const part = state ? withOnly(problem, sites, state) : problem;
    const seconds = performance.now() / 1000 - began;
    const left = Math.max((timeLimit ?? 0) - seconds, (timeLimit ?? 0) / 20);
    const terms = {
      seed: results.length === 0 ? seed : `${seed} part ${results.length}`,
      timeLimit: timeLimit && seconds + (left * sites.length) / (all - done),
      signal,
      onProgress: (progress: Progress): void =>
        onProgress?.({ ...progress, fraction: (done + progress.fraction * sites.length) / all }),
    };
    results.push(await ask({ ...part, seconds }, terms));
    done += sites.length;
  }
  return results;
}

function withOnly(problem: Problem, sites: readonly number[], state: Spins): Problem {
  const { model } = problem;
  const [names, values, kept] = [variableNames(model), ownValues(model, state), new Set(sites)];
  const free = [...names.keys()].filter((index) => !model.embedding?.fixed[index]);
  return problem.given(
    free.filter((_, site) => !kept.has(site)).map((index) => [names[index], values[index]]),
  );
}
