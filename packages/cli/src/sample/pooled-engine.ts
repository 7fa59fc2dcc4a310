import type { KernelChoice } from '@cubewalk/core';
import type { Engine, Segment } from '@cubewalk/core/internal';
import { threadCount, type Pool } from '../jobs/pool.js';
import type { OpenModel } from '../model/open-model.js';
import { engineIn } from './chains-job.js';
import { Crew } from './crew.js';
import { Relay } from './relay.js';

/** Threads take about 0.1 s to start, and each must then build the model. */
const SECONDS_THAT_PAY = 0.6;
/** Long enough that threads wait little for each other, and for their results to be taken in. */
const THREAD_SEGMENT_SECONDS = 0.4;

export interface PooledEngine extends Engine<KernelChoice> {
  close(): Promise<void>;
}

/**
 * Shares each segment's chains among threads, of which this is one. The others start at once where
 * their number is given, and else once the rest of the run looks long enough. Until they are ready,
 * this thread does all the work. The draws are the same either way.
 */
export async function pooledEngine(opened: OpenModel, threads?: number): Promise<PooledEngine> {
  const inline = await engineIn(opened.workspace, opened.spec);
  const most = threadCount(threads);
  const [crew, relay] = [new Crew(opened, inline), new Relay()];
  let longLooks = 0;
  return {
    sampler: inline.sampler,
    get segmentSeconds() {
      return crew.ready > 1 ? THREAD_SEGMENT_SECONDS : undefined;
    },
    async run(setting, segment, secondsLeft) {
      const { lanes = 1, reloadInterval = 1 } = inline.sampler(setting);
      const parts = share(segment, lanes, most);
      // The first segments are slow for want of compiled code, so one long look is not believed.
      longLooks = secondsLeft > SECONDS_THAT_PAY + 3 * opened.seconds ? longLooks + 1 : 0;
      if (threads !== undefined || longLooks > 3) await crew.start(setting, parts);
      // Threads that were asked for get their share of a short run too, as a plugin's test needs.
      if (threads !== undefined && secondsLeft > 0 && longLooks === 0) await crew.whenReady();
      return parts.length > 1 && crew.ready >= parts.length
        ? relay.run(crew.runners(setting), parts, reloadInterval)
        : parts.flatMap((part) => inline.run(setting, part));
    },
    close: () => crew.close(),
  };
}

/** Long enough that a job's round trip through Redis costs under a tenth. */
const CLUSTER_SEGMENT_SECONDS = 1;

/** Shares each segment's chains among whichever workers a cluster has at the time. */
export async function clusterEngine(opened: OpenModel, pool: Pool): Promise<PooledEngine> {
  const { sampler } = await engineIn(opened.workspace, opened.spec);
  return {
    sampler,
    segmentSeconds: CLUSTER_SEGMENT_SECONDS,
    async run(setting, whole) {
      const results = share(whole, sampler(setting).lanes ?? 1, pool.size).map((segment) =>
        pool.run({ kind: 'chains', input: { model: opened.spec, setting, segment } }),
      );
      return (await Promise.all(results)).flat();
    },
    close: () => pool.close(),
  };
}

/** At most `most` even parts, cut only between the sets of chains that advance together. */
function share(segment: Segment, lanes: number, most: number): Segment[] {
  const sets = Math.ceil(segment.states.length / lanes);
  const parts = Math.min(most, sets);
  const start = (part: number): number => lanes * Math.ceil((part * sets) / parts);
  return Array.from({ length: parts }, (_, part) => ({
    ...segment,
    states: segment.states.slice(start(part), start(part + 1)),
  }));
}
