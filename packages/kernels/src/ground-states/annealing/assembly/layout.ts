/* eslint-disable prefer-const -- JavaScript sets these. */
// Couplings and lanes are integers of `bytes` bytes, and a spin is −1, or 0 for +1.

/**
 * Sparse: for each site to visit, as 32-bit words, its offset in `states`, the bytes of its edges, and
 * its couplings' sum. Then for each edge, the other end's offset and the coupling. A value fills its word.
 * Dense: for each site a row of twice its couplings, and last a row of their sums.
 */
export let table: usize = 0;
/** Sparse: 16 spins for each site. Dense: for each replica, a row of spins and a row of local fields. */
export let states: usize = 0;
/** `noiseSize` + 16 exponential variates as f32, and room for them as thresholds. */
export let variates: usize = 0;
export let thresholds: usize = 0;
export let noiseSize: i32 = 0;
/** For each site, a word with a bit for each replica. */
export let words: usize = 0;
