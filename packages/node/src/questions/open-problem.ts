import type * as inference from '@cubewalk/inference';
import type { is, Problem } from '@cubewalk/inference/internal';
import { hostOf } from '../engine/host.js';
import { requireSeparateFiles } from '../files/output-file.js';
import { THREAD_SCHEMA, type Placement, type ThreadOptions } from '../jobs/pool.js';
import {
  FILE_SCHEMA,
  openModel,
  type FileOptions,
  type OpenModel,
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
  requireSeparateFiles({ out, checkpoint }, [target, options.evidence]);
  const opened = await openModel(target, options);
  return { ...opened, host: hostOf(opened, { threads, redis }, options.onNote) };
}

interface Outputs {
  readonly out?: string;
  readonly checkpoint?: string;
}
