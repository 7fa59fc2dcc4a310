import { addBlock } from './blocks.js';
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
    logProb: joined(Float64Array, first.logProb, second.logProb),
    spinSum: joined(Int32Array, first.spinSum, second.spinSum),
    feasible: joined(Uint8Array, first.feasible, second.feasible),
    blocks,
    packed: first.packed && second.packed && joined(Uint8Array, first.packed, second.packed),
  };
}

function joined<T extends Float64Array | Int32Array | Uint8Array>(
  Type: new (length: number) => T,
  first: T,
  second: T,
): T {
  const both = new Type(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}
