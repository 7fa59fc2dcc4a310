// A cell is all that is known of a site: 4 · (local field + `fieldBias`), and the two bits below. It
// takes a byte where that is enough, and else two: on a large model the cache sets the pace.
import { get, set } from '../../support/assembly/arrays';
import { CELLS, fieldBias, isWide, rows, rowStarts } from './layout';

export const DOWN = 1;
/** Its spin is not the one with which the step began. */
export const MOVED = 2;

/** @inline */
export function cellOf(chain: usize, site: i32): i32 {
  return isWide ? <i32>get<u16>(chain + CELLS, site) : <i32>get<u8>(chain + CELLS, site);
}

/** @inline */
export function setCell(chain: usize, site: i32, cell: i32): void {
  if (isWide) set<u16>(chain + CELLS, site, <u16>cell);
  else set<u8>(chain + CELLS, site, <u8>cell);
}

/** @inline */
export function spinOf(cell: i32): i32 {
  return 1 - 2 * (cell & DOWN);
}

/** @inline */
export function fieldOf(cell: i32): i32 {
  return (cell >> 2) - fieldBias;
}

/** @inline */
export function rowOf(site: i32): usize {
  return rows + get<u32>(rowStarts, site);
}
