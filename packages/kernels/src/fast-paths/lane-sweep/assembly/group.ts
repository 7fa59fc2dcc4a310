// A group is up to 16 chains, one a lane, in one stretch of memory. These are its parts, for both
// sides.

/** Four u32 per lane: see noise.ts. */
export const GENERATORS: usize = 0;
/** f64 per lane. */
export const BETAS: usize = 256;
/** f64 per lane: log p without its constant, in units. */
export const LEVELS: usize = 384;
/** i32 per lane: how many spins are −1. */
export const DOWNS: usize = 512;
/** f32 per lane: the βs again, capped, and of each eight the even ones first. */
export const SHORT_BETAS: usize = 576;
/** f32: the largest of those. */
export const COLDEST: usize = 640;
/** i32: a bit for each lane that a fast loop was not sure of, at the site where it stopped. */
export const OPEN: usize = 644;
/** A byte a lane for each site, 0 for +1 and all ones for −1; then sites that stay +1. */
export const SPINS: usize = 704;

/** A lane's place where, of each eight, the even ones come first. @inline */
export function evenFirst(lane: i32): i32 {
  return (lane & 8) | ((lane & 1) << 2) | ((lane & 7) >> 1);
}
