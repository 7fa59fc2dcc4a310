// WebAssembly cannot prefetch, and a row that has to come from the last cache is slow to add. Where
// most rows of a strip will be needed, plain loads in order bring them in far sooner. Both functions
// take the strip's rows of the blocks `from` up to `to`, and how many `rows` are about to be added.
import { BLOCK, BLOCK_SIZE, width } from './layout';

/** Up to the first width the matrix stays in the second cache. Up to the other, nearly. */
const CACHED_WIDTH = 256;
const NEAR_WIDTH = 512;
const CACHE_LINE: usize = 64;
const ROWS_SIZE = BLOCK_SIZE * BLOCK;

/** For `addRows`: an address, the stride by which each added row moves it on, and what was read there. */
export const AHEAD = memory.data(12, 4);

/** Of the next strip. With a row to add for each of its lines, the loads hide in the loop that adds them. */
export function readAhead(rows: usize, strip: usize, from: i32, to: i32): void {
  const size = ROWS_SIZE * (to - from);
  const stride = width > CACHED_WIDTH && rows > size / CACHE_LINE ? size / rows : 0;
  store<usize>(AHEAD, strip + ROWS_SIZE * from);
  store<usize>(AHEAD, stride, 4);
}

/** @inline */
export function isReadingAhead(): bool {
  return load<usize>(AHEAD, 4) !== 0;
}

/** Of this strip, where the rows are too few for that, but at least half as many as it has. */
export function readNow(rows: usize, strip: usize, from: i32, to: i32): void {
  const size = ROWS_SIZE * (to - from);
  if (width <= NEAR_WIDTH || rows > size / CACHE_LINE || rows < size / BLOCK_SIZE / 2) return;
  let sink = 0;
  for (let at = strip + ROWS_SIZE * from, end = at + size; at < end; at += BLOCK_SIZE) {
    sink += load<i32>(at) + load<i32>(at, CACHE_LINE);
  }
  store<i32>(AHEAD, sink, 8);
}
