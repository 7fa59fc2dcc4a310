import { freshSeed } from '@cubewalk/core/internal';
import type * as inference from '@cubewalk/inference';
import { hottestOf, is, SCAN_SCHEMA, scanProblem, type Host } from '@cubewalk/inference/internal';
import { withCluster } from '../engine/host.js';
import { clusterEngine } from '../engine/pooled-engine.js';
import { outputFile } from '../files/output-file.js';
import { PLACEMENT_SCHEMA, type Placement } from '../jobs/pool.js';
import type { TargetSource } from '../model/open-model.js';
import { loadObservables, OBSERVE_SCHEMA, type ObserveOptions } from '../modules/observables.js';
import { scanLines } from '../outputs/scan-file.js';
import { answer, NODE_SCHEMA, openProblem, type ModelOptions } from './open-problem.js';

export interface ScanOptions
  extends
    Omit<inference.ScanOptions, 'plugins' | 'observe'>,
    Omit<ModelOptions, 'temperature'>,
    ObserveOptions,
    Placement {
  /**
   * A `.csv` file for the results.
   * @default none
   * @example 'curves.csv'
   */
  readonly out?: string;
}

const SCHEMA: is.Schema<ScanOptions> = {
  ...SCAN_SCHEMA,
  ...NODE_SCHEMA,
  ...PLACEMENT_SCHEMA,
  ...OBSERVE_SCHEMA,
  out: is.text,
};

/**
 * Energy, specific heat, magnetisation, susceptibility and Binder's cumulant at each temperature.
 * @example
 * const { results } = await scan('graph.txt', { temperature: [0.5, 1, 2], out: 'curves.csv' });
 */
export async function scan(
  target: TargetSource,
  options: ScanOptions,
): Promise<inference.ScanResult> {
  const valid = is.checked(options ?? {}, SCHEMA);
  const { redis, onNote, seed = freshSeed() } = valid;
  const output = outputFile(valid.out, ['.csv']);
  const asked = { ...valid, seed, observe: await loadObservables(valid.observe) };
  const problem = await openProblem(target, { ...valid, temperature: hottestOf(valid) });

  function onCluster(url: string | true): Promise<inference.ScanResult> {
    const { spec, resources } = problem.portable();
    const run = ['scan', spec, valid.temperature, String(seed)];
    return withCluster(resources, { redis: url, run, onNote }, (pool) => {
      const host: Host = {
        ...problem.host,
        get threads() {
          return pool.size;
        },
        withEngine: (work) => work(clusterEngine(problem, pool)),
      };
      return answer(scanProblem, { ...problem, host }, asked);
    });
  }
  const result = await (redis === undefined
    ? answer(scanProblem, problem, asked)
    : onCluster(redis));
  output?.write(scanLines(result));
  return result;
}
