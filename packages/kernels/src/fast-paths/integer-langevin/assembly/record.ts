// Draws are counted by flips. A site's tally gains the number of draws so far when it goes down, and
// loses it when it goes up. With the draws added for a site that is up now, that is its count.
import { add, get } from '../../support/assembly/arrays';
import { cellOf, DOWN, MOVED, setCell, spinOf } from './cell';
import {
  ACCEPTED,
  CELLS,
  DRAWS,
  FLIPS,
  isWide,
  sites,
  SPIN_SUM,
  SQUARED_FLIPS,
  talliesStart,
} from './layout';

/** Makes a step's flips final. A site that is listed twice has not moved. */
export function commit(chain: usize, list: usize, count: i32): void {
  const draws = load<i32>(chain + DRAWS);
  let moves = 0;
  let ups = 0;
  for (let k = 0; k < count; k++) {
    const site = get<i32>(list, k);
    const cell = cellOf(chain, site);
    const moved = (cell & MOVED) >> 1;
    setCell(chain, site, cell & ~MOVED);
    moves += moved;
    ups += moved * spinOf(cell);
    if (draws > 0) add<i32>(chain + talliesStart, site, -draws * moved * spinOf(cell));
  }
  add<f64>(chain + SPIN_SUM, 0, 2 * <f64>ups);
  add<f64>(chain + ACCEPTED, 0, 1);
  add<f64>(chain + FLIPS, 0, <f64>moves);
  add<f64>(chain + SQUARED_FLIPS, 0, <f64>moves * <f64>moves);
}

/** Turns the tallies into plain counts, and starts the draws from 0 again. */
export function closeTallies(chain: usize): void {
  const draws = load<i32>(chain + DRAWS);
  if (draws === 0) return;
  for (let site = 0; site < sites; site++) {
    add<i32>(chain + talliesStart, site, draws * (~cellOf(chain, site) & DOWN));
  }
  store<i32>(chain + DRAWS, 0);
}

/** Writes an i8 per site, eight at a time. */
export function readSpins(chain: usize, out: usize): void {
  const one = i8x16.splat(1);
  for (let site = 0, end = sites; site < end; site += 8) {
    let cells = isWide ? v128.load(chain + CELLS + 2 * site) : v128.load8x8_u(chain + CELLS + site);
    cells = i16x8.shr_s(i16x8.shl(cells, 15), 15);
    v128.store64_lane(out + site, v128.or(i8x16.narrow_i16x8_s(cells, cells), one), 0);
  }
}

/** Whether the chain is at these spins already, as when a run resumes where it paused. */
export function isAt(chain: usize, spins: usize): bool {
  for (let site = 0; site < sites; site++) {
    if (spinOf(cellOf(chain, site)) !== get<i8>(spins, site)) return false;
  }
  // Before its first load a chain has only cells of 0.
  return cellOf(chain, 0) !== 0;
}
