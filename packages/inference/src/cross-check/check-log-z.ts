// A second opinion on an estimate of log Z whose runs agree.
import { diagnose } from '@cubewalk/analysis/chains';
import { softplus, type Target } from '@cubewalk/core';
import { figure, runOf, type DrivenRun } from '@cubewalk/core/internal';
import type { LogZEstimate } from '@cubewalk/kernels';
import type { Ladder } from '@cubewalk/kernels/internal';
import type { Problem } from '../problem/problem.js';
import type { Stop } from './allowance.js';
import { describeMode, weighingAdvice } from './messages.js';
import { errorsBySite, probeRun, seenIn } from './probe-run.js';

const ERRORS = 4;

export async function checkLogZ(
  problem: Problem,
  target: Target,
  { estimate, run }: { estimate: LogZEstimate; run: DrivenRun<Ladder> },
  stop: Stop,
): Promise<LogZEstimate> {
  const { logZ, standardError, warnings } = estimate;
  if (logZ === null || standardError === null || stop.signal?.aborted) return estimate;
  const { standardErrors, logProb } = diagnose(target, runOf(run, { exact: true }));
  const seen = seenIn(target, run, errorsBySite(target, standardErrors), logProb.essBulk);
  const setting = { kernel: 'gibbs-sweep', ladder: run.setting };
  const found = await probeRun(problem, target, { ...run, setting }, seen, stop);
  if (!found) return estimate;

  const best = found.best ? target.logProb(found.best) : -Infinity;
  const missed = found.modes.find(({ isSerious }) => isSerious);
  const shortfall = Math.max(
    best - logZ,
    ...found.modes.map((mode) => (mode.isSerious ? softplus(mode.logOdds) : mode.probability)),
  );
  // Where one state holds nearly all, the two are equal but for rounding.
  const isBelowBest = best - logZ > ERRORS * standardError + 1e-9 * (1 + Math.abs(logZ));
  const findings = [
    missed &&
      `The runs missed ${describeMode(target, missed)}: log Z may be ${figure(shortfall, 2)} higher.`,
    isBelowBest &&
      `log Z is at least ${figure(best, 8)}, the log p of one state that a search found.`,
  ].filter(Boolean);
  const advice =
    (missed && weighingAdvice(target, missed)) ?? 'Take the estimate as a lower bound.';
  return {
    ...estimate,
    standardError: Math.max(standardError, shortfall),
    warnings: findings.length > 0 ? [[...findings, advice].join(' '), ...warnings] : warnings,
  };
}
