import type { ChainState, Counters } from '../contracts/sampler.js';
import type { Seed } from '../math/random.js';
import type { Phase } from '../tuning/tuner.js';
import { addBlock, mergeBlocks, type Block } from './blocks.js';
import type { ChainRecord } from './recording.js';
import type { ChainResult, Segment } from './segment.js';

/** Everything that a run has found so far, as plain data: what a checkpoint holds. */
export interface RunState<Setting> {
  readonly seed: Seed;
  /** The warm-up's phases so far, then that of the draws. The last is under way. */
  readonly phases: Phase<Setting>[];
  /** Settled when the draws begin. */
  thin?: number;
  /** Of each chain. */
  draws: number;
  blockSize: number;
  /** The time spent so far, which counts against a budget. */
  seconds: number;
  readonly chains: ChainHistory[];
}

export interface ChainHistory {
  state: ChainState;
  blocks: Block[];
  /** The traces, in the pieces in which they came. */
  readonly traces: Trace[];
}

export interface Trace extends Pick<ChainRecord, 'logProb' | 'spinSum' | 'feasible'> {
  /** The observer's, where the run has one. */
  readonly observed?: readonly Float64Array[];
}

export function startState<Setting>(seed: Seed, states: readonly ChainState[]): RunState<Setting> {
  const chains = states.map((state) => ({ state, blocks: [], traces: [] }));
  return { seed, phases: [], draws: 0, blockSize: 1, seconds: 0, chains };
}

/** Adds a finished segment of the present phase. */
export function absorb(
  run: RunState<unknown>,
  segment: Segment,
  results: readonly ChainResult[],
  observed?: readonly Trace['observed'][],
): void {
  const phase = run.phases[run.phases.length - 1];
  const blockSize = segment.recording?.blockSize ?? run.blockSize;
  results.forEach(({ state, counters, record }, index) => {
    const chain = run.chains[index];
    chain.state = state;
    addCounters(phase.counters, counters);
    if (!record || record.blocks.length === 0) return;
    const { logProb, spinSum, feasible, blocks } = record;
    chain.traces.push({
      logProb,
      spinSum,
      feasible,
      ...(observed && { observed: observed[index] }),
    });
    chain.blocks = mergeBlocks(chain.blocks, run.blockSize, blockSize);
    const firstBlock = Math.floor(run.draws / blockSize);
    blocks.forEach(({ draws, ups }, offset) => {
      // A piece that was kept would pin the memory of the thread that made it.
      const isKept = firstBlock + offset >= chain.blocks.length;
      addBlock(chain.blocks, firstBlock + offset, { draws, ups: isKept ? ups.slice() : ups });
    });
  });
  phase.steps = segment.to;
  run.draws += results[0].record?.logProb.length ?? 0;
  run.blockSize = blockSize;
}

export function addCounters(sums: Counters, counters: Counters): Counters {
  for (const [name, count] of Object.entries(counters)) sums[name] = (sums[name] ?? 0) + count;
  return sums;
}
