// The memory layout, which both sides import. JavaScript sets the variables. Sites are numbered in the order of their visits.
/* eslint-disable prefer-const -- JavaScript assigns them */

export const LANES = 16;
/** Random bits are drawn for so many sites at a time. */
export const BLOCK = 128;

/** The fast loop that a sweep takes. */
export enum Loop {
  Bounds,
  Fields,
  Patterns,
}

export let sites: i32 = 0;
/** Fields, couplings and terms are in multiples of this. */
export let unit: f64 = 1;

/**
 * The first group. An _address_ below is that of a site's spins in it, so that its loops, which are
 * all that up to 16 chains need, add nothing. Another group adds its distance from there.
 */
export let groups: usize = 0;

/** i32: site i owns the entries rowEnds[i − 1] … rowEnds[i], a multiple of four of them. */
export let rowEnds: usize = 0;
/** i32 per entry: where the neighbour's spins lie within a group's. */
export let neighbours: usize = 0;
/** f64 per entry, and f64 per site. */
export let couplings: usize = 0;
export let fields: usize = 0;

/**
 * The rows again, rounded, and packed in the order in which the fast loops read them. A row is a
 * header, then for each four entries their `neighbours` and their −2J. Every number fills a word:
 * in `shortRows` as two equal i16, and in `byteRows`, which only integer weights have, as four i8.
 */
export let shortRows: usize = 0;
export let byteRows: usize = 0;
export const HEADER: usize = 20;
/** In a header: the row's size in bytes, and its field where all spins are +1. */
export const ROW_SIZE: usize = 0;
export const FIELD: usize = 4;
/** Only in a short row's: a bound on the rounding of its field. */
export const ERROR: usize = 8;
/** f32 each, at β = 1: what one step of its field adds to the logit, and what the error can. */
export const SCALE: usize = 12;
export const LOGIT_ERROR: usize = 16;

/**
 * In place of `byteRows` where all couplings are ±1 unit: a header, then the addresses of the neighbours with a positive
 * coupling, and those with a negative one, each padded to fours. `signStarts` has an i32 per site.
 */
export let signRows: usize = 0;
export let signStarts: usize = 0;
export let hasSignRows: bool = false;
/** It has `ROW_SIZE`, `FIELD`, and where in the row the second list starts. */
export const SIGN_HEADER: usize = 12;
export const NEGATIVES: usize = 8;

/** The terms of log p: two addresses. A field's partner is always +1. */
export let terms: usize = 0;
/** They go by fours. Weights of 0 fill them up to a multiple of four such quartets. */
export let quartets: i32 = 0;
/** Scratch for listing them: a byte per site. */
export let isCentre: usize = 0;
/** For each byte of a sum in steps, and each quartet, a table of 16: see levels.ts. */
export let levelTables: usize = 0;
/** 0 where there are no tables. */
export let levelBytes: i32 = 0;
export let levelStep: f64 = 1;
export const TERM_SIZE: usize = 8;
export const MAX_BYTES = 7;
/** With so many, a quartet's tables lie together. */
export const SHORT_BYTES = 5;

/** 16 low and 16 high bytes of thresholds: once for all sites, and for each site. */
export let fieldThresholds: usize = 0;
export let patternThresholds: usize = 0;

/** Scratch: 16 u16 per site of a block. */
export let noise: usize = 0;
