// A job and its result are JSON with typed arrays. The result is the same wherever the job runs.
import { InputError, stateSpace } from '@cubewalk/core';
import type { ChainResult, Segment } from '@cubewalk/core/internal';
import type { CellResult } from '@cubewalk/inference';
import type { Cell, SamplerChoice } from '@cubewalk/inference/internal';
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

export type Job = ChainsJob | CellJob;
export type JobResult<J extends Job> = J extends ChainsJob ? ChainResult[] : CellResult;

export async function runJob<J extends Job>(
  job: J,
  workspace: Workspace,
  onProgress?: (fraction: number) => void,
): Promise<JobResult<J>> {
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
