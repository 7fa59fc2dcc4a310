// A second opinion on the marginals of a run whose chains agree. It leaves the draws as they are.
import { InputError, stateSpace, type Target } from '@cubewalk/core';
import { figure, type DrivenRun } from '@cubewalk/core/internal';
import type { SamplerChoice } from '../engine/chains.js';
import { Elimination } from '../exact/elimination/elimination.js';
import { solveInTurn } from '../exact/elimination/running/in-turn.js';
import { enumerate } from '../exact/enumerate.js';
import { finish, PATIENCE } from '../exact/try-elimination.js';
import type { Problem } from '../problem/problem.js';
import { secondsLeft, type Stop } from './allowance.js';
import { assignmentNamer, describeMode, weighingAdvice } from './messages.js';
import type { MissedMode } from './missed-modes.js';
import { probeRun, seenIn, type ProbeTerms } from './probe-run.js';

/** What a result was checked against, beyond the diagnostics of its own chains. */
export type CrossCheck = 'exact marginals' | 'probes';

export interface CheckedMarginals {
  readonly crossCheck: CrossCheck | null;
  /** By entry, widened where the check calls for it. */
  readonly errors: Float64Array;
  readonly warning?: string;
  readonly missed?: MissedMode;
}

/** The foreseen seconds of an elimination where some values are rare, and where a mode was missed. */
const EXACT_SECONDS = { onSuspicion: 0.15, onFinding: 1.5 };
/** An elimination of so many seconds can be planned in one. */
const PLANNED_PER_SECOND = 5;
/** Of the run's steps, for the states of a model without factors. */
const ENUMERATED_SHARE = 0.5;
/** In standard errors: the most that is left as it is, and what gets a warning. */
const [USUAL_GAP, CLEAR_GAP] = [3, 5];
const START_THERE =
  'To sample that mode, start in it: optimize --out best.csv, then sample --init best.csv.';

export async function checkMarginals(
  problem: Problem,
  target: Target,
  run: DrivenRun<SamplerChoice>,
  { errors, effectiveDraws }: { errors: Float64Array; effectiveDraws: number | null },
  stop: ProbeTerms,
): Promise<CheckedMarginals> {
  const seen = seenIn(target, run, errors, effectiveDraws);
  const steps = run.chains.length * (run.warmup + run.draws * run.thin);
  const early =
    stateSpace(target).size <= Math.min(ENUMERATED_SHARE * steps, 2 ** 12)
      ? enumerate(target).marginals
      : seen.rare.length > 0 && (await exactMarginals(target, EXACT_SECONDS.onSuspicion, stop));
  if (early) return against(target, run.marginals, errors, early);

  const found = await probeRun(problem, target, run, seen, stop);
  if (!found) return { crossCheck: null, errors };
  const missed = found.modes.find(({ isSerious }) => isSerious);
  const late = missed && (await exactMarginals(target, EXACT_SECONDS.onFinding, stop));
  if (late) return against(target, run.marginals, errors, late);

  const widened = errors.slice();
  for (const { probability, shifts } of found.modes)
    for (const [entry, shift] of shifts)
      widened[entry] = Math.max(widened[entry], Math.min(0.5, probability) * shift);
  if (!missed) return { crossCheck: 'probes', errors: widened };
  const seconds = Math.min(PATIENCE.marginals, PLANNED_PER_SECOND * secondsLeft(stop));
  const fits = seconds > 0 && planWithin(target, seconds);
  const warning =
    `The chains missed ${describeMode(target, missed)}. Do not trust the marginals that it moves. ` +
    (fits
      ? 'The command marginals gives them exactly.'
      : (weighingAdvice(target, missed) ?? START_THERE));
  return { crossCheck: 'probes', errors: widened, warning, missed };
}

async function exactMarginals(
  target: Target,
  seconds: number,
  stop: Stop,
): Promise<Float64Array | undefined> {
  const left = secondsLeft(stop);
  if (left <= 0) return undefined;
  const elimination = planWithin(target, Math.min(seconds, left / 2));
  if (!elimination) return undefined;
  const answer = await finish(elimination, {
    solver: (tasks, _, watch) => solveInTurn(tasks, watch),
    seconds: left,
    isRequired: false,
  });
  return answer?.marginals;
}

/** Faulty factors must not cost a run that never used them its result. */
function planWithin(target: Target, seconds: number): Elimination | undefined {
  try {
    const elimination = new Elimination(target, 'marginals', { seconds });
    return elimination.obstacle ? undefined : elimination;
  } catch (error) {
    if (InputError.is(error)) return undefined;
    throw error;
  }
}

function against(
  target: Target,
  estimates: Float64Array,
  errors: Float64Array,
  truth: Float64Array,
): CheckedMarginals {
  const [space, name] = [stateSpace(target), assignmentNamer(target)];
  const gaps = truth.map((p, entry) => Math.abs(p - estimates[entry]));
  const isWrong = (entry: number): boolean => gaps[entry] > CLEAR_GAP * errors[entry];
  const widened = errors.map((error, k) => Math.max(error, gaps[k] / (isWrong(k) ? 1 : USUAL_GAP)));
  const wrong: { entry: number; text: string }[] = [];
  for (let site = 0; site < space.dimension; site++) {
    const first = space.isCategorical ? 0 : 1;
    for (let value = first; value < space.cardinality(site); value++) {
      const entry = space.offset(site) + value - first;
      if (!isWrong(entry)) continue;
      const values = `${figure(truth[entry], 5)}, not ${figure(estimates[entry], 4)}`;
      wrong.push({ entry, text: `P(${name(site, value)}) is ${values}` });
    }
  }
  const result = { crossCheck: 'exact marginals', errors: widened } as const;
  if (wrong.length === 0) return result;
  const texts = wrong.sort((a, b) => gaps[b.entry] - gaps[a.entry]).map(({ text }) => text);
  const more = texts.length > 2 ? `; and ${texts.length - 2} more are off` : '';
  const warning =
    `The chains are wrong beyond their errors: ${texts.slice(0, 2).join('; ')}${more}. ` +
    'The command marginals gives the exact values.';
  return { ...result, warning };
}
