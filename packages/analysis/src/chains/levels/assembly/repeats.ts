// Many traces take few values, which need to be sorted only once each. A small hash table finds the
// repeats. It keeps only the latest value of a slot, and so stays in the cache where all values differ.
import { counts, get, positions, set, values } from './layout';

const SLOT_BITS = 13;
/** i32 each: an entry. One left by an earlier trace does no harm, since its value is compared. */
const SLOTS = memory.data(4 << SLOT_BITS, 64);

/** Enters the draws of a chain, from draw `first` on, after `size` entries. Gives their new number. */
export function joinRepeats(chain: usize, length: i32, first: i32, size: i32): i32 {
  for (let draw = 0; draw < length; draw++) {
    const value = get<f64>(chain, draw);
    const high = get<u32>(chain, 2 * draw + 1);
    const slot =
      ((get<u32>(chain, 2 * draw) ^ high ^ (high >> 15)) * 0x9e3779b1) >> (32 - SLOT_BITS);
    let entry = get<i32>(SLOTS, slot);
    if (entry < size && get<f64>(values, entry) === value) {
      set<i32>(counts, entry, get<i32>(counts, entry) + 1);
    } else {
      entry = size++;
      set<i32>(SLOTS, slot, entry);
      set<f64>(values, entry, value);
      set<i32>(counts, entry, 1);
    }
    set<i32>(positions, first + draw, entry);
  }
  return size;
}
