import type { KernelChoice } from '@cubewalk/core';
import { OutOfTime, type ChainResult, type Engine, type Segment } from '@cubewalk/core/internal';
import { engineFor } from '@cubewalk/inference/internal';
import { addressSpace } from '../jobs/address-space.js';
import { makeRoomFor } from '../jobs/garbage.js';
import { threadCount, type Pool } from '../jobs/pool.js';
import type { OpenModel } from '../model/open-model.js';
import { Relay, type Runner } from './relay.js';
import { WorkerGroup } from './worker-group.js';

/** Threads take about 0.1 s to start, and each must then build the model. */
const SECONDS_THAT_PAY = 0.6;
/** Long enough that threads wait little for each other, and for their results to be taken in. */
const THREAD_SEGMENT_SECONDS = 0.4;
/** A segment also loads, saves and counts every spin, which must not crowd out its steps. */
const FOR_SPINS = { secondsEach: 3e-7, mostSeconds: 10 };
/** The shortest segment is quick where it took at most so long, or has so few spins in SIMD lanes. */
const QUICK = { seconds: 0.5, spinsInLanes: 2 ** 20 };

export interface PooledEngine extends Engine<KernelChoice> {
  close(): Promise<void>;
}

/**
 * Shares each segment's chains among threads. They start at once where their number is given, and
 * else once the rest of the run looks long enough. The draws are the same either way.
 *
 * While steps are quick, this thread is one of them, and does all the work until the others are
 * ready. Otherwise it stays free, so that a signal or a time limit need not wait for a step. Nothing
 * tells how slow a user's code is, so its first step is tried here, and given up where it drags on.
 */
export function pooledEngine(opened: OpenModel, threads?: number): PooledEngine {
  const inline = engineFor(opened.registry, opened.model);
  const most = threadCount(threads);
  const [group, relay] = [new WorkerGroup(opened.forThreads, inline), new Relay()];
  let isQuick: boolean | undefined;
  let longProbes = 0;
  const mayGiveUp = runsUsersCode(opened) && addressSpace().workers > 0;
  let hasGivenUp = false;
  let spins = 0;

  async function run(
    setting: KernelChoice,
    segment: Segment,
    secondsLeft: number,
    deadline = Infinity,
  ): Promise<ChainResult[]> {
    const { lanes = 1, reloadInterval = 1 } = inline.sampler(setting);
    const parts = share(segment, lanes, most);
    makeRoomFor(segment);
    spins = segment.states.length * opened.model.dimension;
    if (hasGivenUp) {
      await group.start(setting, parts);
      await group.whenReady();
      if (!group.hasFailed) return relay.run(group.workers(setting), parts, reloadInterval);
      return inTurn(group.here(setting, deadline), parts);
    }
    isQuick ??= lanes > 1 && spins <= QUICK.spinsInLanes;
    const others = parts.length === 1 ? [] : parts.slice(isQuick ? 1 : 0);
    // The first segments are slow for want of compiled code, so one long probe is not believed.
    longProbes = secondsLeft > SECONDS_THAT_PAY + 3 * opened.seconds ? longProbes + 1 : 0;
    if (threads !== undefined || longProbes > 3) await group.start(setting, others);
    // Threads that were asked for get their share of a short run too, as a plugin's test needs.
    const isShort = secondsLeft > 0 && longProbes === 0;
    if (!isQuick || (threads !== undefined && isShort)) await group.whenReady();

    const isShared = others.length > 0 && group.ready >= others.length;
    if (isShared && !isQuick) return relay.run(group.workers(setting), parts, reloadInterval);
    const began = performance.now();
    const pieces = Math.ceil((segment.to - segment.from) / reloadInterval);
    const patience = mayGiveUp && !isShared && pieces === 1 ? 1000 * QUICK.seconds : Infinity;
    const here = group.here(setting, Math.min(deadline, began + patience));
    try {
      const results = await (isShared
        ? relay.run([here, ...group.workers(setting)], parts, reloadInterval)
        : inTurn(here, parts));
      isQuick = (performance.now() - began) / 1000 <= QUICK.seconds * pieces;
      return results;
    } catch (error) {
      if (!(error instanceof OutOfTime) || performance.now() >= deadline) throw error;
      hasGivenUp = true;
      return run(setting, segment, secondsLeft, deadline);
    }
  }

  return {
    sampler: inline.sampler,
    get segmentSeconds() {
      if (group.ready === 0) return undefined;
      // While this thread takes steps itself, it hears no signal.
      const forSpins = isQuick ? 0 : Math.min(FOR_SPINS.secondsEach * spins, FOR_SPINS.mostSeconds);
      return Math.max(THREAD_SEGMENT_SECONDS, forSpins);
    },
    run,
    close: () => group.close(),
  };
}

/** Any other model is slow only for its size, and a copy for a thread would double its memory. */
function runsUsersCode({ spec, portable }: OpenModel): boolean {
  if (!spec.source) return false;
  const { modules, plugins } = portable().resources;
  return modules.size + plugins.length > 0;
}

async function inTurn(runner: Runner, parts: readonly Segment[]): Promise<ChainResult[]> {
  const results: ChainResult[][] = [];
  for (const part of parts) results.push((await runner(part)).results);
  return results.flat();
}

/** Long enough that a job's round trip through Redis costs under a tenth. */
const CLUSTER_SEGMENT_SECONDS = 1;

/** Shares each segment's chains among whichever workers a cluster has at the time. */
export function clusterEngine(opened: OpenModel, pool: Pool): Engine<KernelChoice> {
  const { sampler } = engineFor(opened.registry, opened.model);
  const { spec } = opened.portable();
  return {
    sampler,
    segmentSeconds: CLUSTER_SEGMENT_SECONDS,
    async run(setting, whole) {
      const results = share(whole, sampler(setting).lanes ?? 1, pool.size).map((segment) =>
        pool.run({ kind: 'chains', input: { model: spec, setting, segment } }),
      );
      return (await Promise.all(results)).flat();
    },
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
