// A chain's turn at a block is scratch memory with these parts.
import { BLOCK, BLOCK_SIZE } from './layout';

/** i32 per site: the margin; that without the field's inner part; and the threshold. */
export const MARGINS: usize = 0;
export const OUTER: usize = BLOCK_SIZE;
export const THRESHOLDS: usize = 2 * BLOCK_SIZE;
/** u16 per site: the first bits of its U. */
export const BITS: usize = 3 * BLOCK_SIZE;
/** Where the lists of flips down and of flips up now end. */
export const ENDS: usize = BITS + 2 * BLOCK;
/** f64: what a step of xh adds to the logit of a flip. */
export const SCALE: usize = ENDS + 8;
/** Where the block's spins lie. */
export const SPINS: usize = SCALE + 8;
/** A bit for each site that was at −1, and for each that waits and may flip. */
export const WERE_DOWN: usize = SPINS + 4;
export const OPEN: usize = WERE_DOWN + 4;
/** Where the chain lies. */
export const CHAIN: usize = OPEN + 4;

export const TURN_SIZE: usize = ENDS + 64;
/** So many chains have their turns together. */
export const TURNS = 16;
export const FIRST_TURN = memory.data(TURNS * <i32>TURN_SIZE, 64);
