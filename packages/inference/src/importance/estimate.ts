// log Z by annealed importance sampling. From the uniform law, the runs of a trained model all end
// in modes of little mass. So short pilots fit a reference to where the last one ended, and the best
// of those references serves the runs that count.
import { softplus, type Seed, type Target } from '@cubewalk/core';
import { figure, type Engine } from '@cubewalk/core/internal';
import type { LogZEstimate } from '@cubewalk/kernels';
import { hasFastBlockGibbs, needsGradientSteps, sweepSeconds } from '@cubewalk/kernels/internal';
import type { SamplerChoice } from '../engine/chains.js';
import type { PartTerms } from '../problem/parts.js';
import { annealRuns, fitReference, type Annealed } from './anneal-runs.js';
import { searchModes } from './search.js';
import { massElsewhere, weigh } from './weights.js';

export type ImportanceEstimate = Omit<LogZEstimate, 'tempering'> & { readonly tempering: null };

export interface ImportanceTerms extends PartTerms {
  readonly seed: Seed;
  readonly runs?: number;
  readonly secondsUsed: number;
}

const DEFAULT_RUNS = 48;
/** Of the work: three pilots, and then the runs that count. The rest is for the checks. */
const SHARES = [0.05, 0.05, 0.05, 0.8];
/** Without a time limit, the work is about so many seconds, by a forecast from the model's size. */
const WORK = { seconds: 8, leastSteps: 200, mostSteps: 20_000 };
/** The cost of a gradient cannot be foreseen. */
const GRADIENT_STEPS = 4000;
const BLOCK_SECONDS = { each: 3e-7, perUnit: 6e-9, perWeight: 4e-11 };
/** The log of a share of Z that is too small to matter. */
const NEGLIGIBLE = Math.log(0.01);
/** With fewer, the error is itself unsure, and heavier runs are likely still to come. */
const LEAST_EFFECTIVE = { runs: 6, share: 0.2 };
const ERRORS = 4;
const ROUNDING = 1e-13;

export async function byAnnealedImportance(
  target: Target,
  engine: Engine<SamplerChoice>,
  { runs = DEFAULT_RUNS, seed, timeLimit, secondsUsed, signal, onProgress }: ImportanceTerms,
): Promise<ImportanceEstimate> {
  const began = performance.now();
  const time = 1000 * ((timeLimit ?? Infinity) - secondsUsed);
  const deadline = began + time + 100 * (timeLimit ?? 0);
  const steps = fixedSteps(target, runs);
  const stages: Annealed[] = [];
  const facts = { seed, runs, tempering: null, feasibleShare: null };
  const none = { ...facts, logZ: null, standardError: null };
  let spent = 0;
  for (const [stage, share] of SHARES.entries()) {
    const isPilot = stage < SHARES.length - 1;
    const reference = isPilot
      ? fitReference(target, stages.at(-1)?.states ?? [])
      : best(stages).reference;
    const annealed = await annealRuns(target, engine, reference, {
      ...{ runs, seed: `${seed} stage ${stage}`, deadline, signal },
      length: timeLimit
        ? { end: began + (spent + share) * time }
        : { steps: Math.ceil(share * steps) },
      onProgress: (done) =>
        onProgress?.({ stage: isPilot ? 'warm-up' : 'annealing', fraction: spent + done * share }),
    });
    if (!annealed) {
      const warnings = ['The run ended too soon for an estimate. Allow more time.'];
      return { ...none, rounds: 0, complete: false, warnings };
    }
    stages.push(annealed);
    spent += share;
  }

  const last = stages.pop() as Annealed;
  const feasible = last.logWeights.filter(Number.isFinite).length / runs;
  const ended = {
    rounds: last.steps,
    complete: true,
    feasibleShare: target.isFeasible ? feasible : null,
  };
  if (feasible === 0) {
    const warnings = [
      'No run met all hard constraints, so there is no estimate, and Z may be 0. Raise the penalty, or allow more time.',
    ];
    return { ...none, ...ended, warnings };
  }
  return { ...facts, ...ended, ...judged(target, last, stages, deadline) };
}

function fixedSteps(target: Target, runs: number): number {
  if (needsGradientSteps(target)) return GRADIENT_STEPS;
  const { hiddenLayer: layer, dimension } = target;
  const { each, perUnit, perWeight } = BLOCK_SECONDS;
  const seconds =
    layer && hasFastBlockGibbs(target)
      ? each + perUnit * (dimension + layer.hiddenBias.length) + perWeight * layer.weights.length
      : 4 * sweepSeconds(target, 1);
  return Math.max(WORK.leastSteps, Math.min(WORK.mostSteps, WORK.seconds / runs / seconds));
}

/** The mean log weight is below log Z, and the nearer to it, the better the path. */
function best(pilots: readonly Annealed[]): Annealed {
  const merit = ({ logWeights }: Annealed): number => {
    const finite = logWeights.filter(Number.isFinite);
    return finite.reduce((sum, log) => sum + log, 0) / finite.length || -Infinity;
  };
  // A reference that was fitted to a chance majority draws every run into that one mode.
  const isWhole = (pilot: Annealed): boolean =>
    massElsewhere(pilot, pilots) - weigh(pilot).logZ < NEGLIGIBLE;
  const ranked = pilots.toSorted((a, b) => merit(b) - merit(a));
  return ranked.find(isWhole) ?? pilots[0];
}

function judged(
  target: Target,
  last: Annealed,
  pilots: readonly Annealed[],
  deadline: number,
): Pick<LogZEstimate, 'logZ' | 'standardError' | 'warnings'> {
  const { logZ, standardError, effectiveRuns } = weigh(last);
  const runs = last.logWeights.length;
  const warnings: string[] = [];
  if (effectiveRuns < Math.max(LEAST_EFFECTIVE.runs, LEAST_EFFECTIVE.share * runs)) {
    warnings.push(
      `The estimate rests on ${figure(effectiveRuns, 2)} of the ${runs} runs, so log Z may be ` +
        'higher by more than its error. Allow more time.',
    );
  }
  if (standardError <= ROUNDING * Math.abs(logZ))
    warnings.push(
      'Every run had the same weight, so the error of 0 holds only if no rare state was missed.',
    );
  const found = searchModes(target, last.states[0], deadline);
  const searched = found.modes.map(({ state, logMass }) => ({
    states: [state],
    logWeights: [logMass],
  }));
  const elsewhere = massElsewhere(last, [...pilots, ...searched]) - logZ;
  const bound = found.bound - logZ;
  const isBelowBound = bound > ERRORS * standardError + 1e-9 * (1 + Math.abs(logZ));
  const shortfall = Math.max(softplus(elsewhere), isBelowBound ? bound : 0);
  if (isBelowBound || (elsewhere > NEGLIGIBLE && shortfall > standardError)) {
    warnings.unshift(
      `The runs missed a mode that a pilot or a search found: log Z may be ` +
        `${figure(shortfall, 2)} higher. Take the estimate as a lower bound, or try --method stepping-stones.`,
    );
  }
  const error = Math.max(standardError, shortfall);
  return { logZ, standardError: Number.isFinite(error) ? error : null, warnings };
}
