import type { Diagnosis } from '@cubewalk/analysis/chains';
import { isTarget, type Spins } from '@cubewalk/core';
import { overEntries, type DrivenRun } from '@cubewalk/core/internal';
import { checkMarginals, type CrossCheck } from '../../cross-check/check-marginals.js';
import { constantDoubt } from '../../cross-check/messages.js';
import { errorsBySite, type ProbeTerms } from '../../cross-check/probe-run.js';
import type { ChosenKernel } from '../../defaults/choose-kernel.js';
import type { SamplerChoice } from '../../engine/chains.js';
import type { Problem } from '../../problem/problem.js';

export interface CrossChecked extends Pick<Diagnosis, 'standardErrors' | 'converged' | 'warnings'> {
  /** What the estimates were checked against. `null` where the run is in doubt anyway, or was too short to afford it. */
  readonly crossCheck: CrossCheck | null;
  /** A state of a mode that the chains missed, and the log odds of that mode against theirs. */
  readonly missed?: { readonly state: Spins; readonly logOdds: number };
}

export async function crossChecked(
  problem: Problem,
  run: DrivenRun<SamplerChoice>,
  { exact, isIndependent }: ChosenKernel,
  { standardErrors, converged, warnings: found, logProb }: Diagnosis,
  stop: ProbeTerms,
): Promise<CrossChecked> {
  const { model } = problem;
  const [first] = run.chains[0].logProb ?? [];
  const isLevel = run.chains.every((chain) => chain.logProb?.every((value) => value === first));
  const warnings = [...(isLevel && run.draws > 1 ? constantDoubt(model) : []), ...found];
  if (!isTarget(model) || !converged || !exact || isIndependent || stop.signal?.aborted)
    return { standardErrors, converged, warnings, crossCheck: null };

  const errors = errorsBySite(model, standardErrors);
  const effectiveDraws = logProb.essBulk;
  const checked = await checkMarginals(problem, model, run, { errors, effectiveDraws }, stop);
  return {
    standardErrors: overEntries(model, checked.errors, () => 0),
    converged: !checked.warning,
    warnings: checked.warning ? [checked.warning, ...warnings] : warnings,
    crossCheck: checked.crossCheck,
    missed: checked.missed,
  };
}
