import { addBlock } from './blocks.js';
import { concatenate } from './concatenate.js';
import type { ChainRecord } from './recording.js';
import { addCounters } from './run-state.js';
import type { ChainResult, Segment } from './segment.js';

/** A chain's result for a whole segment, from those for its steps before and after `cut`. */
export function joinResults(
  { from, recording }: Segment,
  cut: number,
  first: ChainResult,
  second: ChainResult,
): ChainResult {
  const counters = addCounters({ ...first.counters }, second.counters);
  if (!recording || !first.record || !second.record) return { ...second, counters };
  const blockAt = (step: number): number => Math.floor(step / recording.thin / recording.blockSize);
  const record = joinRecords(first.record, second.record, blockAt(cut) - blockAt(from));
  return { state: second.state, counters, record };
}

/** The second's first piece belongs to the block at `index`. */
function joinRecords(first: ChainRecord, second: ChainRecord, index: number): ChainRecord {
  const blocks = [...first.blocks];
  second.blocks.forEach((piece, offset) => addBlock(blocks, index + offset, piece));
  return {
    logProb: concatenate(Float64Array, [first.logProb, second.logProb]),
    spinSum: concatenate(Int32Array, [first.spinSum, second.spinSum]),
    feasible: concatenate(Uint8Array, [first.feasible, second.feasible]),
    blocks,
    packed: first.packed && second.packed && concatenate(Uint8Array, [first.packed, second.packed]),
  };
}
