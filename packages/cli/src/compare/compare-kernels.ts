import { InputError, requirePositive, type SampleOptions, type Seed } from '@cubewalk/core';
import { DEFAULT_CHAINS, freshSeed } from '@cubewalk/core/internal';
import {
  modelFacts,
  openModel,
  type ModelFacts,
  type ModelRequest,
  type OpenModel,
} from '../model/open-model.js';
import { reportFile, type ReportRequest } from '../report/report-file.js';
import { chooseKernel } from '../sample/choose-kernel.js';
import { pooledEngine } from '../sample/pooled-engine.js';
import type { Watch } from '../watch.js';
import { borrowEta } from './borrow-eta.js';
import {
  entrantsOf,
  nameOf,
  type Absentee,
  type Entrant,
  type EntrantsRequest,
} from './entrants.js';
import { evaluationsPerStep } from './evaluations.js';
import { runHeat, type Heat } from './heat.js';
import { ranked, verdict, type KernelResult, type Verdict } from './ranking.js';

export interface CompareRequest extends ModelRequest, EntrantsRequest, ReportRequest {
  /** The seconds of the whole race, shared equally. Default: 2 for each kernel. */
  readonly timeLimit?: number;
  readonly chains?: number;
  readonly seed?: Seed;
  /** Default 1, so that the figures are those of one core. */
  readonly threads?: number;
}

export interface CompareResult extends ModelFacts, Verdict {
  readonly seed: Seed;
  readonly chains: number;
  readonly secondsEach: number;
  /** False where a signal ended the race. */
  readonly complete: boolean;
  /** The converged exact kernels by ESS per second, then the converged biased ones, then the rest. */
  readonly results: KernelResult[];
  /** Registered kernels that cannot run on this model. */
  readonly absent: Absentee[];
}

const SECONDS_EACH = 2;
/** Of a kernel's time. The rest goes to a closer look at its draws, and to their diagnostics. */
const SHARES = { heat: 0.75, counting: 0.03, borrowing: 0.5 };

/** `cubewalk compare`: runs kernels on one model for equal time, each tuned, and ranks them. */
export async function compareKernels(
  request: CompareRequest,
  watch: Watch = {},
): Promise<CompareResult> {
  const { timeLimit, chains = DEFAULT_CHAINS, seed = freshSeed() } = request;
  if (timeLimit !== undefined) requirePositive('The time limit', timeLimit);
  const report = reportFile(request);
  const opened = await openModel(request, {
    kernel: true,
    score: true,
    eta: true,
    chains: true,
    timeLimit: true,
    report: true,
  });
  const { entrants, absent } = entrantsOf(opened.workspace.registry, opened.model, request);
  if (entrants.length === 0) throw new InputError('There is no kernel to compare. Name one.');
  const secondsEach =
    timeLimit === undefined
      ? SECONDS_EACH
      : Math.max(timeLimit - opened.seconds, timeLimit / 2) / entrants.length;

  const { signal } = watch;
  const race = { ...request, opened, chains, seed, signal, secondsEach, etas: new Map() };
  const results: KernelResult[] = [];
  for (const [index, entrant] of entrants.entries()) {
    const stage = nameOf(entrant.kernel);
    const onProgress: Watch['onProgress'] = ({ fraction }) =>
      watch.onProgress?.({ stage, fraction: (index + fraction) / entrants.length });
    try {
      const result = await runEntrant(entrant, race, onProgress);
      // Half a turn is no fair measure.
      if (signal?.aborted) break;
      results.push(result);
    } catch (error) {
      if (request.kernel || !InputError.is(error)) throw error;
      absent.push({ kernel: stage, reason: error.message });
    }
  }
  const order = ranked(results);
  const comparison = {
    ...modelFacts(opened),
    ...{ seed, chains, secondsEach, complete: !signal?.aborted, results: order, absent },
    ...verdict(order),
  };
  if (report) {
    const { compareReport } = await import('../report/compare-report.js');
    report.write(await compareReport(request, comparison));
  }
  return comparison;
}

interface Race extends Pick<CompareRequest, 'eta' | 'threads'> {
  readonly opened: OpenModel;
  readonly chains: number;
  readonly seed: Seed;
  readonly signal?: AbortSignal;
  readonly secondsEach: number;
  /** What each kernel so far ran with. */
  readonly etas: Map<Entrant, number | null>;
}

async function runEntrant(
  entrant: Entrant,
  { opened, chains, seed, signal, secondsEach, etas, ...request }: Race,
  onProgress: Watch['onProgress'],
): Promise<KernelResult> {
  const { model } = opened;
  const { registry } = opened.workspace;
  const began = performance.now();
  const within = (share: number): SampleOptions => ({
    chains,
    seed,
    signal,
    timeLimit: share * secondsEach,
  });
  const eta =
    entrant.eta === 'borrowed'
      ? (request.eta ??
        (await borrowEta({ registry, model }, entrant, etas, within(SHARES.borrowing))))
      : (entrant.eta ?? undefined);
  const { kernel, score } = entrant;
  const { tuner, exact } = chooseKernel(
    registry,
    model,
    { kernel, score: score ?? undefined, eta },
    chains,
  );
  const spent = Math.min((performance.now() - began) / 1000 / secondsEach, SHARES.borrowing);

  const engine = await pooledEngine(opened, request.threads ?? 1);
  let heat: Heat;
  try {
    heat = await runHeat(model, engine, tuner, {
      ...within(SHARES.heat * (1 - spent)),
      onProgress,
    });
  } finally {
    await engine.close();
  }
  const { run, essPerStep, stepsPerSecond, rhat, converged, doubt } = heat;
  const hasDraws = run.draws > 0;
  etas.set(entrant, hasDraws ? (run.setting.eta ?? null) : null);
  const from = run.chains[0].lastState;
  const evaluations = hasDraws
    ? evaluationsPerStep(registry, model, run.setting, {
        from,
        seconds: SHARES.counting * secondsEach,
      })
    : null;
  return {
    kernel: nameOf(kernel),
    score: score && nameOf(score),
    eta: etas.get(entrant) ?? null,
    exact,
    essPerSecond: essPerStep && essPerStep * stepsPerSecond,
    essPerEvaluation: essPerStep && evaluations && essPerStep / evaluations,
    rhat,
    converged,
    doubt,
    acceptanceRate: hasDraws ? run.acceptanceRate : null,
    stepsPerSecond: hasDraws ? stepsPerSecond : null,
    evaluationsPerStep: evaluations,
    path: hasDraws ? run.path : null,
  };
}
