// Counts the spins of a draw, for all lanes at once.
import { add, get, set } from '../../support/assembly/arrays';
import { wordsOfBytes } from '../../support/assembly/vectors';
import { DOWNS, SPINS } from './group';
import { LANES, noise, sites } from './layout';

/** @inline */
function storeFour(at: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(at, a);
  v128.store(at, b, 16);
  v128.store(at, c, 32);
  v128.store(at, d, 48);
}

// The two loops below take four sites at a time, and so may reach into the padding.

export function countDowns(group: usize): void {
  memory.fill(group + DOWNS, 0, 4 * LANES);
  for (let at = group + SPINS, end = at + LANES * sites; at < end;) {
    let downs = i8x16.splat(0);
    for (const full = min(at + 252 * LANES, end); at < full; at += 4 * LANES) {
      downs = i8x16.sub(downs, i8x16.add(v128.load(at), v128.load(at, 16)));
      downs = i8x16.sub(downs, i8x16.add(v128.load(at, 32), v128.load(at, 48)));
    }
    set<v128>(noise, 0, downs);
    for (let lane = 0; lane < LANES; lane++) add<i32>(group + DOWNS, lane, get<u8>(noise, lane));
  }
}

/** Adds 1 to a byte of `recent` for each spin at −1. */
export function tally(group: usize, recent: usize): void {
  for (let at = group + SPINS, end = at + LANES * sites; at < end; at += 64, recent += 64) {
    storeFour(
      recent,
      i8x16.sub(v128.load(recent), v128.load(at)),
      i8x16.sub(v128.load(recent, 16), v128.load(at, 16)),
      i8x16.sub(v128.load(recent, 32), v128.load(at, 32)),
      i8x16.sub(v128.load(recent, 48), v128.load(at, 48)),
    );
  }
}

/** Empties those bytes into words, before they overflow. */
export function carry(recent: usize, totals: usize): void {
  for (let k = 0, end = 4 * sites; k < end; k++) {
    set<v128>(totals, k, i32x4.add(get<v128>(totals, k), wordsOfBytes(get<u32>(recent, k))));
  }
  memory.fill(recent, 0, LANES * sites);
}
