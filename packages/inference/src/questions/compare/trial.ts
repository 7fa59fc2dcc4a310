// One kernel's turn in the race.
import { diagnose, type Summary } from '@cubewalk/analysis/chains';
import type { KernelChoice, Model, RunOptions } from '@cubewalk/core';
import {
  drive,
  fixedSetting,
  planRun,
  runOf,
  type DrivenRun,
  type Engine,
  type Tuner,
} from '@cubewalk/core/internal';
import type { Watch } from '../../engine/watch.js';

/** Bias has a column of its own, so it is kept out of the warnings. */
const MIXING_ONLY = { exact: true };

export interface Trial {
  readonly run: DrivenRun<KernelChoice>;
  /** Of all chains together, after warm-up. */
  readonly stepsPerSecond: number;
  /** By the slower of log p and the magnetisation. */
  readonly essPerStep: number | null;
  readonly rhat: number | null;
  readonly converged: boolean;
  readonly doubt: string | null;
}

/** Enough to show convergence, and few enough that recording them slows no kernel. */
const DRAWS = 8000;
/** Draws with a higher ESS than this share lie too far apart to tell how fast a chain forgets. */
const RESOLVED = 1 / 3;
const ZOOM = 4;
/** What `diagnose` advises is for a run of one's own, so only its findings are passed on. */
const NO_ADVICE = { empty: '', infeasible: '', disagree: '', frozen: '', short: '', rejected: '' };

export async function runTrial(
  model: Model,
  engine: Engine<KernelChoice>,
  tuner: Tuner<KernelChoice>,
  options: RunOptions & Pick<Watch, 'signal' | 'onProgress'>,
): Promise<Trial> {
  const { signal, onProgress } = options;
  const plan = { ...planRun(model, tuner, options), drawsOfBudget: DRAWS };
  const clock = { warmedUp: 0, ended: 0, steps: 0 };
  const run = await drive(model, engine, tuner, plan, {
    signal,
    onProgress,
    onState({ thin, seconds, phases }) {
      if (thin === undefined) clock.warmedUp = seconds;
      else Object.assign(clock, { ended: seconds, steps: phases[phases.length - 1].steps });
    },
  });
  const { logProb, magnetization, converged, warnings } = diagnose(model, runOf(run, MIXING_ONLY), {
    advice: NO_ADVICE,
  });
  const rhats = [logProb.rhat, magnetization.rhat].filter((rhat) => rhat !== null);

  let [latest, ess] = [run, smallestEss([logProb, magnetization])];
  while (converged && latest.thin > 1 && ess && ess > RESOLVED * latest.draws * plan.chains) {
    const closer = await zoomIn(model, engine, latest, signal);
    if (!closer.complete) break;
    [latest, ess] = [closer, essOf(model, closer)];
  }
  return {
    run,
    stepsPerSecond: (clock.steps * plan.chains) / (clock.ended - clock.warmedUp),
    essPerStep: ess && ess / (latest.draws * latest.thin * plan.chains),
    rhat: rhats.length > 0 ? Math.max(...rhats) : null,
    converged,
    doubt: warnings.map((warning) => warning.trim()).join(' ') || null,
  };
}

/** Resumes from a run's last states, with draws that lie closer together. */
function zoomIn(
  model: Model,
  engine: Engine<KernelChoice>,
  { setting, chains, draws, thin, seed }: DrivenRun<KernelChoice>,
  signal?: AbortSignal,
): Promise<DrivenRun<KernelChoice>> {
  const tuner = fixedSetting(setting);
  const plan = planRun(model, tuner, {
    chains: chains.length,
    init: chains.map(({ lastState }) => lastState),
    seed: `${seed} closer`,
    ...{ draws, thin: Math.ceil(thin / ZOOM), warmup: 0 },
  });
  return drive(model, engine, tuner, plan, { signal });
}

function essOf(model: Model, run: DrivenRun<KernelChoice>): number | null {
  const { logProb, magnetization } = diagnose(model, runOf(run, MIXING_ONLY));
  return smallestEss([logProb, magnetization]);
}

function smallestEss(summaries: readonly Summary[]): number | null {
  const sizes = summaries.map(({ essBulk }) => essBulk).filter((size) => size !== null);
  return sizes.length > 0 ? Math.min(...sizes) : null;
}
