import { diagnose, type DiagnoseOptions, type Diagnosis } from '@cubewalk/analysis/chains';
import { factorsOf, isTarget, type Model } from '@cubewalk/core';
import { entryNames, runOf, type DrivenRun } from '@cubewalk/core/internal';
import type { TemperingReport } from '@cubewalk/kernels';
import { temperingReport } from '@cubewalk/kernels/internal';
import type { ChosenKernel } from '../../defaults/choose-kernel.js';
import type { SamplerChoice } from '../../engine/chains.js';

const ADVICE = {
  empty: 'Allow more time, or shorten --warmup.',
  infeasible: 'Raise --penalty, or start from a feasible state with --init.',
  disagree: 'Do not trust these estimates. Try --tempering, or a far longer run with --thin 100.',
  frozen: 'To tell which, try --tempering, or a larger --eta where the kernel has one.',
  short: 'The error bars are rough. Raise --draws or --thin.',
  rejected: 'Take a smaller --eta, or --eta auto, or --kernel gibbs-sweep.',
  biased: 'A smaller --eta lessens the bias; dmala and dmaps have none.',
};

const MARGINALS = 'the command marginals, which is exact where it can be';
const WITH_FACTORS = {
  ...ADVICE,
  disagree: `Do not trust these estimates. Try ${MARGINALS}, or --tempering.`,
  frozen: `To tell which, try ${MARGINALS}, or --tempering.`,
  short: `The error bars are rough. Raise --draws or --thin, or try ${MARGINALS}.`,
};

/** The worst of many marginals is then still good to a few hundredths. */
const LARGEST_ERROR = 0.01;
const MORE_TIME = 'Allow more time with --time-limit.';
const TEMPERED_ADVICE = {
  ...ADVICE,
  disagree: `Do not trust these estimates. ${MORE_TIME}`,
  frozen: 'With enough round trips, it is the former.',
  short: `The error bars are rough. ${MORE_TIME}`,
};

/** A run's estimates and warnings, with advice in the command's own flags. */
export function diagnoseRun(
  model: Model,
  run: DrivenRun<SamplerChoice>,
  { exact, eta }: Pick<ChosenKernel, 'exact' | 'eta'>,
  advice?: DiagnoseOptions['advice'],
): Diagnosis & { readonly tempering: TemperingReport | null } {
  const { ladder } = run.setting;
  const diagnosis = diagnose(model, runOf(run, { exact }), {
    advice: {
      ...(ladder ? TEMPERED_ADVICE : isTarget(model) && factorsOf(model) ? WITH_FACTORS : ADVICE),
      ...(typeof eta !== 'number' && { rejected: 'Take --kernel gibbs-sweep.' }),
      ...advice,
    },
  });
  const tempering = ladder ? temperingReport(ladder, run) : null;
  const doubt = tempering && run.draws > 0 && (tempering.doubt ?? slowMarginal(run, diagnosis));
  if (!doubt) return { tempering, ...diagnosis };
  const warnings = [`${doubt} ${MORE_TIME}`, ...diagnosis.warnings];
  return { tempering, ...diagnosis, converged: false, warnings };
}

/** Replicas can travel freely, and log p look well mixed, while a few variables seldom change. */
function slowMarginal(
  { draws, chains }: DrivenRun<SamplerChoice>,
  { variables, values, probabilities, standardErrors, feasibleShare }: Diagnosis,
): string | null {
  const errors = standardErrors.map((error) => error ?? 0);
  const worst = errors.reduce((most, error, i) => (error > errors[most] ? i : most), 0);
  const ofIndependentDraws = 0.5 / Math.sqrt(draws * chains.length * (feasibleShare ?? 1));
  if (errors[worst] <= Math.max(LARGEST_ERROR, 2 * ofIndependentDraws)) return null;
  return (
    `Some variables mix slowly: the marginal of "${entryNames(variables, probabilities && values)[worst]}" has a standard error of ` +
    `${errors[worst].toPrecision(2)}, and may be off by several times that.`
  );
}
