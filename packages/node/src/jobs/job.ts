// A job and its result are JSON with typed arrays. The result is the same wherever the job runs.
import { InputError, stateSpace } from '@cubewalk/core';
import type { ChainResult, Segment } from '@cubewalk/core/internal';
import type { CellResult } from '@cubewalk/inference';
import {
  runIslandHere,
  solve,
  type Answer,
  type Cell,
  type EliminationTask,
  type Island,
  type IslandTask,
  type SamplerChoice,
} from '@cubewalk/inference/internal';
import type { ModelSpec } from '../model/model-spec.js';
import type { Workspace } from './workspace.js';

/** One segment of some of a run's chains. */
export interface ChainsJob {
  readonly kind: 'chains';
  readonly input: {
    readonly model: ModelSpec;
    readonly setting: SamplerChoice;
    readonly segment: Segment;
  };
}

/** The exact analysis of one kernel, with one score and one step size. */
export interface CellJob {
  readonly kind: 'cell';
  readonly input: Cell & { readonly model: ModelSpec };
}

/** One case of a variable elimination. It brings its own tables, and stays on this machine. */
export interface EliminationJob {
  readonly kind: 'elimination';
  readonly input: EliminationTask;
}

/** Some generations of a search. It too brings all that it needs, and stays on this machine. */
export interface IslandJob {
  readonly kind: 'island';
  readonly input: IslandTask;
}

export type Job = ChainsJob | CellJob | EliminationJob | IslandJob;
export type JobResult<J extends Job> = J extends ChainsJob
  ? ChainResult[]
  : J extends CellJob
    ? CellResult
    : J extends IslandJob
      ? Island
      : Answer;

/** Progress is told in such steps. */
const PROGRESS_SECONDS = 0.05;

export async function runJob<J extends Job>(
  job: J,
  workspace: Workspace,
  onProgress?: (fraction: number) => void,
): Promise<JobResult<J>> {
  if (job.kind === 'elimination')
    return eliminate(job.input, workspace, onProgress) as JobResult<J>;
  if (job.kind === 'island') return (await runIslandHere(job.input)) as JobResult<J>;
  const { model, engine } = await workspace.build(job.input.model);
  if (job.kind === 'cell') {
    const { analyzeCell } = await import('@cubewalk/inference/internal/cells');
    return analyzeCell(workspace.registry, model, job.input, onProgress) as JobResult<J>;
  }
  const { setting, segment } = job.input;
  const misfit = segment.states.find(({ spins }) => !stateSpace(model).contains(spins));
  if (misfit) {
    throw new InputError(
      misfit.spins.length === model.dimension
        ? 'A chain of the job holds a value that its model does not have.'
        : `A chain of the job has ${misfit.spins.length} spins, and its model ${model.dimension}.`,
    );
  }
  return engine.run(setting, segment) as JobResult<J>;
}

function eliminate(
  task: EliminationTask,
  { arena }: Workspace,
  onProgress?: (fraction: number) => void,
): Answer {
  const work = solve(task, arena);
  for (let done = 0, told = 0; ;) {
    const step = work.next();
    if (step.done) return step.value;
    if ((done += step.value) - told < PROGRESS_SECONDS) continue;
    onProgress?.(Math.min(1, (told = done) / task.seconds));
  }
}
