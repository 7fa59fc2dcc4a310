// The memory layout, which both sides import. JavaScript sets the variables.
/* eslint-disable prefer-const -- JavaScript assigns them */

/** Sites are visited so many at a time. An i32 for each of them takes `BLOCK_SIZE` bytes. */
export const BLOCK = 32;
export const BLOCK_SIZE: usize = 4 * BLOCK;

export let sites: i32 = 0;
/** The sites, padded with zeros to whole blocks. */
export let width: i32 = 0;

/** A weight is an integer of steps, and a remainder of integer fine steps. */
export let step: f64 = 1;
export let fineStep: f64 = 1;
/** In steps: the remainders add no more than this to a local field. */
export let fieldError: f64 = 0;

/** i32. For each block a strip, whose row j is what the block's fields gain when spin j goes up. */
export let strips: usize = 0;
/** i32 per site: the model's own fields, and the local fields where all spins are −1. */
export let ownFields: usize = 0;
export let lowestFields: usize = 0;
/** i32: the remainders of `strips`, and of `ownFields`. */
export let remainders: usize = 0;
export let ownRemainders: usize = 0;
/** Scratch: two i32 per site. */
export let lists: usize = 0;

// The chain that a call speaks of is an address, and these are the offsets of its parts.
/** Four u32. */
export let generator: usize = 0;
/** i32 per site: the spins; the local fields, as of the block's last visit; the counted draws at +1. */
export let spins: usize = 0;
export let fields: usize = 0;
export let totals: usize = 0;
/** The flips up, and the flips down: see journal.ts. */
export let ups: usize = 0;
export let downs: usize = 0;
/** For `levelRemainder`: a bit for each spin that it last saw at −1, and two i32 per site. */
export let measuredSpins: usize = 0;
export let earlierRemainders: usize = 0;
export let innerRemainders: usize = 0;
/** f64 each, at the places below. */
export let figures: usize = 0;
export const BETA = 0;
/** log p without its constant and its remainders, in steps. */
export const LEVEL = 1;

/** From one chain to the next. */
export let chainSize: usize = 0;
