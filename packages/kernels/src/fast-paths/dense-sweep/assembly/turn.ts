// A chain's turn at a block is scratch memory with these parts.
import { BLOCK, BLOCK_SIZE } from './layout';

/** i32 per site: the margin; x · threshold; and the margin without the field's inner part. */
export const MARGINS: usize = 0;
export const OFFSETS: usize = BLOCK_SIZE;
export const OUTER: usize = 2 * BLOCK_SIZE;
/** u16 per site: the first bits of its U. */
export const BITS: usize = 3 * BLOCK_SIZE;
/** f64: minus the logit of one step. */
export const SCALE: usize = BITS + 2 * BLOCK;
/** Where the lists of flips up and of flips down now end. */
export const ENDS: usize = SCALE + 8;
/** Where the block's spins lie. */
export const SPINS: usize = ENDS + 8;
/** A bit for each site that was at −1, and for each that waits and may flip. */
export const WERE_DOWN: usize = SPINS + 4;
export const OPEN: usize = WERE_DOWN + 4;

export const TURN_SIZE: usize = SCALE + 128;
/** So many chains have their turns together. */
export const TURNS = 16;
const FIRST = memory.data(TURNS * <i32>TURN_SIZE, 64);

/** @inline */
export function turnOf(index: i32): usize {
  return FIRST + TURN_SIZE * index;
}
