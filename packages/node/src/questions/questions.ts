// The questions that need no more of this package than a model's files, a host and an output file.
import { withName, type Model, type Spec } from '@cubewalk/core';
import { entryNames } from '@cubewalk/core/internal';
import type * as inference from '@cubewalk/inference';
import {
  ANALYZE_SCHEMA,
  analyzeProblem,
  CHECK_SCHEMA,
  checkEntries,
  COMPARE_SCHEMA,
  compareProblem,
  createRegistry,
  DEFAULT_MAX_MEMORY,
  inspectProblem,
  is,
  listRegistry,
  LOG_Z_SCHEMA,
  logZProblem,
  MARGINALS_SCHEMA,
  marginalsProblem,
  MODEL_SCHEMA,
  OPTIMIZE_SCHEMA,
  optimizeProblem,
} from '@cubewalk/inference/internal';
import { outputFile } from '../files/output-file.js';
import { addressSpace, fitAddressSpace } from '../jobs/address-space.js';
import { PLACEMENT_SCHEMA, type Placement } from '../jobs/pool.js';
import { buildSource } from '../model/model-spec.js';
import { isPath, Store, type TargetSource } from '../model/open-model.js';
import { loadPlugins, PLUGIN_SCHEMA, type PluginOptions } from '../modules/plugins.js';
import { resultLines } from '../outputs/analysis-csv.js';
import { MARGINALS_EXTENSIONS, writeMarginals } from '../outputs/marginals-file.js';
import { writeState } from '../outputs/state-file.js';
import { answer, NODE_SCHEMA, openProblem, type ModelOptions } from './open-problem.js';

export interface MarginalsOptions
  extends Omit<inference.MarginalsOptions, 'plugins'>, ModelOptions {
  /**
   * A `.csv` or `.MAR` file for the marginals.
   * @default none
   * @example 'network.MAR'
   */
  readonly out?: string;
}

/**
 * Every variable's marginal: exact where that fits, and else by sampling, with error bars.
 * @example
 * const { probabilities, exact } = await marginals('alarm.bif', { clamp: { BP: 'LOW' } });
 */
export async function marginals(
  target: TargetSource,
  options: MarginalsOptions = {},
): Promise<inference.MarginalsResult> {
  const valid = is.checked(options, { ...MARGINALS_SCHEMA, ...NODE_SCHEMA, out: is.text });
  const output = outputFile(valid.out, MARGINALS_EXTENSIONS);
  const result = await answer(marginalsProblem, await openProblem(target, valid), withRoom(valid));
  if (output) writeMarginals(output, result);
  return result;
}

export interface LogZOptions extends Omit<inference.LogZOptions, 'plugins'>, ModelOptions {}

/**
 * log Z: exact for a small or narrow model, and else an estimate with its standard error.
 * @example
 * const { logZ: value, standardError } = await logZ('network.uai', { evidence: 'network.evid' });
 */
export async function logZ(
  target: TargetSource,
  options: LogZOptions = {},
): Promise<inference.LogZResult> {
  const valid = is.checked(options, { ...LOG_Z_SCHEMA, ...NODE_SCHEMA });
  return answer(logZProblem, await openProblem(target, valid), withRoom(valid));
}

export interface OptimizeOptions extends Omit<inference.OptimizeOptions, 'plugins'>, ModelOptions {
  /**
   * A file for the state: JSON where its name ends in `.json`, and else CSV.
   * @default none
   * @example 'best.csv'
   */
  readonly out?: string;
}

/**
 * The best state that can be found: the largest cut, the lowest energy, the highest p.
 * @example
 * const { objective } = await optimize('graph.txt', { timeLimit: 5, out: 'cut.csv' });
 */
export async function optimize(
  target: TargetSource,
  options: OptimizeOptions = {},
): Promise<inference.OptimizeResult> {
  const valid = is.checked(options, { ...OPTIMIZE_SCHEMA, ...NODE_SCHEMA, out: is.text });
  const output = outputFile(valid.out);
  const result = await answer(optimizeProblem, await openProblem(target, valid), withRoom(valid));
  if (output) writeState(output, result);
  return { ...result, stateFile: output?.path ?? null };
}

export interface CompareOptions extends Omit<inference.CompareOptions, 'plugins'>, ModelOptions {
  /** @default 1, so that the figures are those of one core */
  readonly threads?: number;
}

/**
 * Runs kernels on one model for equal time, each tuned, and ranks them by effective draws.
 * @example
 * const { winner } = await compare('./model.ts', { timeLimit: 10 });
 */
export async function compare(
  target: TargetSource,
  options: CompareOptions = {},
): Promise<inference.CompareResult> {
  const valid = is.checked(options, { ...COMPARE_SCHEMA, ...NODE_SCHEMA });
  return answer(compareProblem, await openProblem(target, { threads: 1, ...valid }), valid);
}

export interface AnalyzeOptions
  extends Omit<inference.AnalyzeOptions, 'plugins'>, ModelOptions, Placement {
  /**
   * A `.csv` file for the results.
   * @default none
   * @example 'results.csv'
   */
  readonly out?: string;
}

/**
 * The exact mixing rate and bias of every kernel, score and step size, on a small model.
 * @example
 * const { results } = await analyze(target, { plugins: ['./barker.ts'], kernel: 'barker' });
 */
export async function analyze(
  target: TargetSource,
  options: AnalyzeOptions = {},
): Promise<inference.AnalyzeResult> {
  const valid = is.checked(options, {
    ...ANALYZE_SCHEMA,
    ...NODE_SCHEMA,
    ...PLACEMENT_SCHEMA,
    out: is.text,
  });
  const output = outputFile(valid.out, ['.csv']);
  const result = await answer(analyzeProblem, await openProblem(target, valid), valid);
  output?.write(
    resultLines(
      result.results,
      entryNames(result.variables, result.vartype === 'categorical' ? result.values : undefined),
    ),
  );
  return result;
}

/**
 * How a model was read and, up to 2²⁰ states, its exact log Z, marginals and mode.
 * @example
 * const { format, reading } = await inspect('couplings.csv', { vartype: 'spin' });
 */
export async function inspect(
  target: TargetSource,
  options: ModelOptions = {},
): Promise<inference.InspectResult> {
  const valid = is.checked(options, { ...MODEL_SCHEMA, ...NODE_SCHEMA });
  return answer(inspectProblem, await openProblem(target, valid), valid);
}

/**
 * What the built-ins and the given plugins offer.
 * @example
 * const { kernels } = await list({ plugins: ['cubewalk-plugin-dlmc'] });
 */
export async function list(options: PluginOptions = {}): Promise<inference.Listing> {
  const { plugins } = await loadPlugins(is.checked(options, PLUGIN_SCHEMA).plugins);
  return listRegistry(createRegistry(plugins));
}

/** Its `targets` may also be model files and modules. */
export interface CheckOptions
  extends Omit<inference.CheckOptions, 'plugins'>, PluginOptions, Pick<ModelOptions, 'vartype'> {}

/**
 * Whether targets, scores and kernels do what they declare, by the conformance kit.
 * @example
 * const { passed } = await check({ plugins: ['./barker.ts'] });
 */
export async function check(
  options: CheckOptions = {},
): Promise<Awaited<ReturnType<typeof inference.check>> & { readonly warnings?: string[] }> {
  const { vartype, ...valid } = is.checked(options, {
    ...CHECK_SCHEMA,
    ...PLUGIN_SCHEMA,
    vartype: NODE_SCHEMA.vartype,
  });
  fitAddressSpace();
  const { plugins, urls } = await loadPlugins(valid.plugins);
  const [registry, store] = [createRegistry(plugins), new Store(urls)];
  const targets: (Model | Spec)[] = [];
  const warnings: string[] = [];
  for (const target of valid.targets ?? []) {
    if (isPath(target, registry)) {
      const source = await store.locate(target, registry);
      const built = await buildSource({ source, vartype }, registry, store);
      targets.push(withName(built.model, target));
      warnings.push(...(built.warnings ?? []));
    } else targets.push(target);
  }
  const result = await checkEntries({ ...valid, plugins, targets });
  return warnings.length > 0 ? { ...result, warnings } : result;
}

/** An elimination that the address space cannot hold is then not begun. */
function withRoom<Options extends { readonly maxMemory?: number }>(options: Options): Options {
  const { maxMemory = DEFAULT_MAX_MEMORY } = options;
  return { ...options, maxMemory: Math.min(maxMemory, addressSpace().mebibytes) };
}
