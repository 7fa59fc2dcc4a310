// Each command as a call: it takes the flags, and gives what `--json` prints.
import type { Conformance } from '@cubewalk/analysis';
import * as node from '@cubewalk/node';
import { outputFile, requireSeparateFiles } from '@cubewalk/node/internal';
import type { ReproduceResult } from '@cubewalk/paper';
import { commandOf } from '@cubewalk/report/internal';
import {
  type AnalyzeRequest,
  type CheckRequest,
  type CompareRequest,
  type GenerateRequest,
  type GenerateResult,
  type InspectResult,
  type LogZRequest,
  type LogZResult,
  type MarginalsRequest,
  type ModelRequest,
  type OptimizeRequest,
  type OptimizeResult,
  type ReproduceRequest,
  type SampleRequest,
  type ScanRequest,
  type WorkerRequest,
} from './requests.js';

type Watch = node.Watch;

/** `cubewalk sample`: `sample` of @cubewalk/node, and its report. */
export async function sampleModel(
  request: SampleRequest,
  watch: Watch = {},
): Promise<node.SampleResult> {
  const page = pageOf('sample', request);
  const options = { ...optionsOf(request, watch, 'report'), traces: page !== undefined };
  const { traces, ...result } = await node.sample(request.target, options);
  await page?.(
    ({ sampleReport }, command) => sampleReport({ ...result, traces }, command),
    result.seed,
  );
  return result;
}

/** `cubewalk marginals`: `marginals` of @cubewalk/node, and its report. */
export async function marginalsOfModel(
  request: MarginalsRequest,
  watch: Watch = {},
): Promise<node.MarginalsResult> {
  const page = pageOf('marginals', request);
  const result = await node.marginals(request.target, optionsOf(request, watch, 'report'));
  await page?.(
    ({ marginalsReport }, command) => marginalsReport(result, command),
    result.seed ?? undefined,
  );
  return result;
}

/** `cubewalk scan`: `scan` of @cubewalk/node, and its report. */
export async function scanModel(request: ScanRequest, watch: Watch = {}): Promise<node.ScanResult> {
  const page = pageOf('scan', request);
  const result = await node.scan(request.target, optionsOf(request, watch, 'report'));
  await page?.(({ scanReport }, command) => scanReport(result, command), result.seed ?? undefined);
  return result;
}

/** `cubewalk logz`: `logZ` of @cubewalk/node. */
export async function logZModel(
  request: Omit<LogZRequest, 'method'> & Pick<node.LogZOptions, 'method'>,
  watch: Watch = {},
): Promise<LogZResult> {
  return node.logZ(request.target, optionsOf(request, watch)) as Promise<LogZResult>;
}

/** `cubewalk optimize`: `optimize` of @cubewalk/node. */
export async function optimizeModel(
  request: OptimizeRequest,
  watch: Watch = {},
): Promise<OptimizeResult> {
  return node.optimize(request.target, optionsOf(request, watch)) as Promise<OptimizeResult>;
}

/** `cubewalk generate`: `generate` of @cubewalk/node, without the draws themselves. */
export async function generateFromModel(
  request: GenerateRequest,
  watch: Watch = {},
): Promise<GenerateResult> {
  const result = await node.generate(request.target, optionsOf(request, watch));
  delete (result as { states?: unknown }).states;
  return result;
}

/** `cubewalk compare`: `compare` of @cubewalk/node, and its report. */
export async function compareKernels(
  request: CompareRequest,
  watch: Watch = {},
): Promise<node.CompareResult> {
  const page = pageOf('compare', request);
  const result = await node.compare(request.target, optionsOf(request, watch, 'report'));
  await page?.(({ compareReport }, command) => compareReport(result, command), result.seed);
  return result;
}

/** `cubewalk analyze`: `analyze` of @cubewalk/node, and its report. */
export async function analyzeModel(
  request: AnalyzeRequest,
  watch: Watch = {},
): Promise<node.AnalyzeResult> {
  const page = pageOf('analyze', request);
  const result = await node.analyze(request.target, optionsOf(request, watch, 'report'));
  await page?.(({ analyzeReport }, command) => analyzeReport(result, command), request.seed);
  return result;
}

/** `cubewalk inspect`: `inspect` of @cubewalk/node. */
export async function inspectModel(
  request: ModelRequest,
  watch: Watch = {},
): Promise<InspectResult> {
  return node.inspect(request.target, optionsOf(request, watch)) as Promise<InspectResult>;
}

/** `cubewalk list`: `list` of @cubewalk/node. */
export function listEntries({
  plugins,
}: { readonly plugins?: readonly string[] } = {}): Promise<node.Listing> {
  return node.list({ plugins });
}

/** `cubewalk check`: `check` of @cubewalk/node. */
export function checkPlugins(
  { plugins, targets, score, kernel, seed, vartype }: CheckRequest = {},
  { onProgress }: Watch = {},
): Promise<Conformance> {
  return node.check({ plugins, targets, score, kernel, seed, vartype, onProgress });
}

/** `cubewalk reproduce`: `reproduce` of @cubewalk/paper. */
export async function reproducePaper(
  { out, eta, plugins, seed, threads, redis }: ReproduceRequest = {},
  { signal, onProgress, onNote }: Watch = {},
): Promise<ReproduceResult> {
  const { reproduce } = await import('@cubewalk/paper');
  return reproduce({ out, eta, plugins, seed, threads, redis, signal, onProgress, onNote });
}

/** `cubewalk worker`: `startWorker` of @cubewalk/node. */
export function startWorker(
  { redis, plugins, threads }: WorkerRequest = {},
  { onNote }: Watch = {},
): Promise<node.RunningWorker> {
  return node.startWorker({ redis, plugins, threads, onNote });
}

/** The library's options, without the flags that are the command's own. */
function optionsOf<Request extends Pick<ModelRequest, 'target'>>(
  request: Request,
  { signal, onProgress, onNote }: Watch,
  ...own: string[]
): Request & Watch {
  const flags = Object.entries(request).filter(
    ([key]) => !['target', 'json', ...own].includes(key),
  );
  return { ...(Object.fromEntries(flags) as Request), signal, onProgress, onNote };
}

type Draw = (
  reports: typeof import('@cubewalk/report'),
  options: { command: string },
) => Promise<string>;

/** Finds a bad `--report` before the work starts. Vega is loaded only to write the page. */
function pageOf(
  name: string,
  request: Pick<SampleRequest, 'target' | 'evidence' | 'report' | 'checkpoint' | 'out' | 'observe'>,
): ((draw: Draw, seed?: number | string) => Promise<void>) | undefined {
  const { target, evidence, report, checkpoint, out, observe } = request;
  const file = outputFile(report ?? undefined, ['.html', '.htm']);
  if (!file) return undefined;
  requireSeparateFiles({ report, checkpoint, out: out ?? undefined }, [target, evidence, observe]);
  return async (draw, seed) => {
    const command = commandOf(name, { ...request, seed });
    file.write(await draw(await import('@cubewalk/report'), { command }));
  };
}
