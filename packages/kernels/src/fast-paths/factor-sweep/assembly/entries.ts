// Each factor's entry follows its sites' values. Entries are integers, so nothing drifts.
import {
  cells,
  CLAUSE_SLOT,
  entries,
  FACTOR,
  factors,
  firstCells,
  HEADER,
  NEXT,
  rowBytes,
  rows,
  SITE,
  STRIDE,
  TABLE_SLOT,
  TABLES,
} from './layout';

/** For a change in the value of the row's site. @inline */
export function moveEntries(group: usize, row: usize, change: v128): void {
  const tables = row + load<u32>(row, TABLES);
  const end = row + load<u32>(row, NEXT);
  for (let slot = row + HEADER; slot < tables; slot += CLAUSE_SLOT) move(group, slot, change);
  for (let slot = tables; slot < end; slot += TABLE_SLOT) move(group, slot, change);
}

/** @inline */
function move(group: usize, slot: usize, change: v128): void {
  const at = group + load<u32>(slot, FACTOR);
  v128.store(at, i32x4.add(v128.load(at), i32x4.mul(change, v128.load32_splat(slot, STRIDE))));
}

/** The slot's entries, were its site at value 0 and not at `own`. @inline */
export function entriesAtZero(group: usize, slot: usize, own: v128): v128 {
  const present = v128.load(group + load<u32>(slot, FACTOR));
  return i32x4.sub(present, i32x4.mul(own, v128.load32_splat(slot, STRIDE)));
}

/** Works out the entries from the values. */
export function rebuild(group: usize): void {
  for (let f = 0; f < factors; f++)
    v128.store(group + entries + 16 * f, i32x4.splat(<i32>cells + load<i32>(firstCells + 4 * f)));
  for (let row = rows, end = rows + rowBytes; row < end; row += load<u32>(row, NEXT))
    moveEntries(group, row, v128.load(group + load<u32>(row, SITE)));
}
