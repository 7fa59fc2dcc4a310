import type { KernelChoice } from '@cubewalk/core';
import { drive, type DrivenRun, type Plan } from '@cubewalk/core/internal';
import { sha256 } from '../files/hash.js';
import type { OpenModel } from '../model/open-model.js';
import type { Watch } from '../watch.js';
import { Checkpoint, fileShelf, redisShelf, type Shelf } from './checkpoint.js';
import type { ChosenKernel } from './choose-kernel.js';
import { fingerprint } from './fingerprint.js';
import { clusterEngine, pooledEngine } from './pooled-engine.js';
import type { SampleRequest } from './sample-model.js';
import type { Spool } from './spool.js';

/** Drives a run on threads or on a cluster, from where an earlier one stopped if that is known. */
export async function runChains(
  opened: OpenModel,
  chosen: ChosenKernel,
  plan: Plan,
  { request, spool, watch }: { request: SampleRequest; spool?: Spool; watch: Watch },
): Promise<DrivenRun<KernelChoice>> {
  const { redis } = request;
  // The fingerprint is expensive on a large model, and only a run that is saved needs it.
  const isSaved = redis !== undefined || request.checkpoint !== undefined;
  const settings = isSaved ? runSettings(opened, chosen, plan, request) : {};
  const shelves: Shelf[] = request.checkpoint === undefined ? [] : [fileShelf(request.checkpoint)];
  const cluster =
    redis === undefined
      ? undefined
      : await (
          await import('../cluster/cluster-pool.js')
        ).clusterPool(opened.resources, redis, settings, watch.onNote);
  const engine = await (cluster
    ? clusterEngine(opened, cluster)
    : pooledEngine(opened, request.threads));
  try {
    if (cluster) shelves.push(await redisShelf(cluster));
    const checkpoint = isSaved ? new Checkpoint(shelves, settings, spool) : undefined;
    const earlier = checkpoint?.earlier;
    if (earlier) watch.onNote?.(`Resuming from ${earlier.from}, at draw ${earlier.state.draws}.`);
    const run = await drive(opened.model, engine, chosen.tuner, plan, {
      signal: watch.signal,
      onProgress: watch.onProgress,
      secondsUsed: opened.seconds,
      resume: earlier?.state,
      onState: (state) => checkpoint?.offer(state),
      onDraws:
        spool && ((records) => spool.append(Buffer.concat(records.map(({ packed }) => packed)))),
    });
    checkpoint?.flush();
    return run;
  } finally {
    await engine.close();
  }
}

/** All that decides the draws, under the names that a refusal shows. */
function runSettings(
  { model, spec }: OpenModel,
  { kernel, score, eta }: ChosenKernel,
  plan: Plan,
  request: SampleRequest,
): Record<string, unknown> {
  const { chains, draws = null, thin = null, warmup = null, init, timeLimit } = plan;
  return {
    temperature: spec.temperature ?? 1,
    model: fingerprint(model, spec),
    tempering: request.tempering === true,
    ...{ kernel, score, eta, chains, draws, thin, warmup },
    init: typeof init === 'string' ? init : `states ${sha256(JSON.stringify(init)).slice(0, 12)}`,
    'time budget': draws === null ? timeLimit : null,
    'draws kept for --out': request.out !== undefined,
    seed: request.seed === undefined ? undefined : String(request.seed),
  };
}
