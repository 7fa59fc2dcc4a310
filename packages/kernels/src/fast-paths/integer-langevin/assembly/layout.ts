// The memory layout, which both sides import. JavaScript sets the variables.
/* eslint-disable prefer-const -- JavaScript assigns them */

export let sites: i32 = 0;
/** Fields and couplings are integer multiples of this. */
export let unit: f64 = 1;
/** −log(1 − σ(−2/η)): the rate at which the first of two stages flips a site. */
export let noiseRate: f64 = 0;

/**
 * In i32. A row is its size in bytes and the site's field, and then for each neighbour how far on it
 * lies and what the coupling adds to its cell. Sites with equal rows share one.
 */
export let rows: usize = 0;
/** u32 per site: where in `rows` its row starts. */
export let rowStarts: usize = 0;

/** See cell.ts. */
export let fieldBias: i32 = 0;
export let isWide: bool = false;

// Tables by cell.
/** f64: xᵢsᵢ. */
export let alignments: usize = 0;
/** f64: −log(1 − p), for the probability p that the score's stage flips the site. */
export let rates: usize = 0;
/** i64: the rate times `weightScale`, rounded. */
export let weights: usize = 0;
export let weightScale: f64 = 1;

/** The chains do not fit in the nearer caches. A leaf of the tree is then 64 sites, and else 8. */
export let isLarge: bool = false;
/** Node n of a tree has the children 8n … 8n + 7. The root is node 1, and this is the first leaf. */
export let firstLeaf: i32 = 0;

export const FAN_OUT = 8;
/** Points go down the tree so many at a time, which lets their cache misses overlap. */
export const MAX_POINTS = 64;

/** Scratch: i32 for the flips of both stages, and an i64 and an i32 for each point of a search. */
export let flips: usize = 0;
export let remainders: usize = 0;
export let nodes: usize = 0;

// The parts of a chain.
/** Four u32. */
export const GENERATOR: usize = 0;
/** f64 each: log p without its constant, in units; the sum of the spins; then the counters. */
export const LEVEL: usize = 16;
export const SPIN_SUM: usize = 24;
export const ACCEPTED: usize = 32;
export const FLIPS: usize = 40;
export const SQUARED_FLIPS: usize = 48;
/** i32: the draws counted since the counts were last taken. */
export const DRAWS: usize = 56;
/** A cell per site, padded to whole leaves with cell 0, whose rate is 0. */
export const CELLS: usize = 64;
/** Where in a chain an i64 per node starts. */
export let treeStart: usize = 0;
/** Where in a chain an i32 per site starts: see record.ts. */
export let talliesStart: usize = 0;
