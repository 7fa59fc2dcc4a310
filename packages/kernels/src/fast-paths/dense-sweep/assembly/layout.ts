// The memory layout, which both sides import. JavaScript sets the variables.
/* eslint-disable prefer-const -- JavaScript assigns them */

/** Sites are visited so many at a time. An i32 for each of them takes `BLOCK_SIZE` bytes. */
export const BLOCK = 32;
export const BLOCK_SIZE: usize = 4 * BLOCK;
/** So many chains draw their random bits together, and there is room for a multiple of them. */
export const GROUP = 4;

export let sites: i32 = 0;
/** The sites, padded with zeros to whole blocks. */
export let width: i32 = 0;

/** A weight is an integer of steps, and a remainder of integer fine steps. */
export let step: f64 = 1;
export let fineStep: f64 = 1;
/** In steps: the remainders add no more than this to a local field. */
export let remainderError: f64 = 0;

/** i32. For each block a strip, whose row j is what the block's fields gain when spin j goes up. */
export let strips: usize = 0;
/** i32: the remainders of `strips`, and of the model's own fields. */
export let remainders: usize = 0;
export let ownRemainders: usize = 0;

/** From this site on, what a field gets from later blocks is kept in 16 bits: see fields.ts. */
export let firstShort: i32 = 0;
/** i16. For each two of those blocks a strip, with the rows from `firstShort` on. */
export let shortStrips: usize = 0;
/** i32 per site: the steps in one unit of those. */
export let shortSteps: usize = 0;
/** f32 per site, in steps: the errors of its field's parts and of its threshold stay within this. */
export let fieldErrors: usize = 0;

/** A chain's `fields` where all spins are −1. */
export let lowestFields: usize = 0;
/** Scratch: two i32 per site. */
export let lists: usize = 0;

// The chain that a call speaks of is an address, and these are the offsets of its parts.
/** Four u32. */
export let generator: usize = 0;
/** f64. */
export let beta: usize = 0;
/** i32. */
export let spinSum: usize = 0;
/** i32 per site: the spins, and the counted draws at +1. */
export let spins: usize = 0;
export let totals: usize = 0;
/**
 * For each block, the three parts of its local fields: from the model's own fields and the earlier
 * blocks, from the block itself, and from the later ones. They have an i32 per site, but where the
 * last has 16 bits: then it serves two blocks, and lies with the first.
 */
export let fields: usize = 0;
export const EARLIER: usize = 0;
export const INNER: usize = BLOCK_SIZE;
export const LATER: usize = 2 * BLOCK_SIZE;
export const FIELDS_SIZE: usize = 3 * BLOCK_SIZE;
/** The sweep's flips up, and its flips down: each as the offset of its site's row within a strip. */
export let ups: usize = 0;
export let downs: usize = 0;
/** For each block, and for the sweep's end: where its flips down start, and where its flips up. */
export let marks: usize = 0;
export const DOWN: usize = 0;
export const UP: usize = 4;
/** For `levelRemainder`: a bit for each spin that it last saw at −1, and two i32 per site. */
export let measuredSpins: usize = 0;
export let earlierRemainders: usize = 0;
export let innerRemainders: usize = 0;

/** From one chain to the next. */
export let chainSize: usize = 0;
