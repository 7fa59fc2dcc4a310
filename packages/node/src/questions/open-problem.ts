import type * as inference from '@cubewalk/inference';
import { shapeModel, type is, type Problem } from '@cubewalk/inference/internal';
import { hostOf } from '../engine/host.js';
import { requireSeparateFiles } from '../files/output-file.js';
import { fitAddressSpace } from '../jobs/address-space.js';
import { THREAD_SCHEMA, type Placement, type ThreadOptions } from '../jobs/pool.js';
import type { ModelSpec } from '../model/model-spec.js';
import {
  FILE_SCHEMA,
  openModel,
  type FileOptions,
  type OpenModel,
  type Portable,
  type TargetSource,
} from '../model/open-model.js';

/** What every question about a model takes: inference's options, with files and threads. */
export interface ModelOptions
  extends Omit<inference.ModelOptions, 'plugins'>, FileOptions, ThreadOptions {}

/** What this package adds to the schema of each such question. */
export const NODE_SCHEMA: is.Schema<FileOptions & ThreadOptions> = {
  ...FILE_SCHEMA,
  ...THREAD_SCHEMA,
};

export async function openProblem(
  target: TargetSource,
  { threads, redis, out, checkpoint, ...options }: ModelOptions & Placement & Outputs,
): Promise<Problem & OpenModel> {
  requireSeparateFiles({ out, checkpoint }, [target, options.evidence, options.observe]);
  fitAddressSpace(options.onNote);
  const hosted = (opened: OpenModel, onNote?: ModelOptions['onNote']): Problem & OpenModel => ({
    ...opened,
    host: hostOf(opened, { threads, redis }, onNote),
    given: (fixed) => hosted(withFixed(opened, fixed)),
  });
  return hosted(await openModel(target, options), options.onNote);
}

function withFixed(opened: OpenModel, fixed: NonNullable<ModelSpec['others']>): OpenModel {
  function portable(): Portable {
    const { spec, resources } = opened.portable();
    return { spec: { ...spec, others: [...(spec.others ?? []), ...fixed] }, resources };
  }
  return { ...opened, model: shapeModel(opened.model, [fixed]), portable, forThreads: portable };
}

/** Asks a question, and puts the warnings of the file's reader before those of the answer. */
export async function answer<Options, Result extends { readonly warnings: string[] }>(
  question: (problem: Problem, options: Options) => Result | Promise<Result>,
  problem: Problem & OpenModel,
  options: Options,
): Promise<Result> {
  const result = await question(problem, options);
  return { ...result, warnings: [...problem.warnings, ...result.warnings] };
}

interface Outputs {
  /** A module among these is an input. */
  readonly observe?: unknown;
  readonly out?: string;
  readonly checkpoint?: string;
}
