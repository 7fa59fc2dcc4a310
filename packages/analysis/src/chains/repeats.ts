// Many traces take few values, which need to be sorted only once each. A small hash table finds the
// repeats. It keeps only the latest value of a slot, and so stays in the cache where all values differ.

const SLOT_BITS = 14;

export interface Entries {
  /** Every value of the chains, at least once. */
  readonly values: Float64Array;
  /** The draws that each entry stands for. */
  readonly counts: Int32Array;
  /** Each draw's entry, chain after chain. */
  readonly entries: Int32Array;
}

/** The chains must be of one length. */
export function joinRepeats(chains: readonly Float64Array[]): Entries {
  const { length } = chains[0];
  const values = new Float64Array(chains.length * length);
  const [counts, entries] = [new Int32Array(values.length), new Int32Array(values.length)];
  const slots = new Int32Array(2 ** SLOT_BITS);
  let size = 0;
  chains.forEach((chain, index) => {
    const words = new Int32Array(chain.buffer, chain.byteOffset, 2 * length);
    let next = size;
    for (let draw = 0, at = index * length; draw < chain.length; draw++, at++) {
      const high = words[2 * draw + 1];
      const slot =
        Math.imul(words[2 * draw] ^ high ^ (high >>> 15), 0x9e3779b1) >>> (32 - SLOT_BITS);
      if (next === 0 || values[slots[slot]] !== chain[draw])
        values[(slots[slot] = next++)] = chain[draw];
      counts[(entries[at] = slots[slot])]++;
    }
    size = next;
  });
  return { values: values.subarray(0, size), counts, entries };
}
