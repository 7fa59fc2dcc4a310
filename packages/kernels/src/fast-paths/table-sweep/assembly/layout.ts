// The memory layout, which both sides import. JavaScript sets the variables.
/* eslint-disable prefer-const -- JavaScript assigns them */

/** A group is so many chains, one per lane. Values are padded to a multiple of four as well. */
export const LANES = 4;

export let sites: i32 = 0;

/** In i32. A row for each site, in the order of the updates: a header, and then an edge for each neighbour. */
export let rows: usize = 0;
export const HEADER: usize = 32;
/** In a header: the number of values, of edges, and the site's first entry in `fields`. */
export const SIZE: usize = 0;
export const DEGREE: usize = 4;
export const ENTRY: usize = 8;
/** Where in `shortTerms` its fields start, in bytes. */
export const SHORT_FIELDS: usize = 12;
/** f32: at β = 1, a bound on the rounding of a difference of two of its logits. */
export const LOGIT_ERROR: usize = 16;
/** f32: a bound on the rounding of a share of its weights, or 0 where these could underflow. */
export const WEIGHT_ERROR: usize = 20;
/** Where its own values lie, in bytes. */
export const SITE: usize = 24;
/**
 * The bytes of its first edges, which go in pairs. A pair has one table with a row for each two values.
 * The first edge gives its place, and the second the number of values.
 */
export const PAIRED: usize = 28;
export const EDGE: usize = 12;
/** In an edge, in bytes: where the neighbour's values lie, and its table in `shortTerms` and `tables`. */
export const NEIGHBOUR: usize = 0;
export const SHORT_TABLE: usize = 4;
export const TABLE: usize = 8;

/** In i32, each site's first entry among the counts, in the order of the sites. */
export let firstEntries: usize = 0;
/** f64. The fields go in the order of the updates, and successive sites share equal ones. */
export let fields: usize = 0;
export let tables: usize = 0;
/** f32: both again. Each row is padded with zeros, and has its largest term taken off. */
export let shortTerms: usize = 0;
/** f32: their exponentials, which serve at β = 1. */
export let shortWeights: usize = 0;
/** Scratch: an i32 per lane for each edge of a site. */
export let termRows: usize = 0;

// The group that a call speaks of is an address, and these are the offsets of its parts.
/** Word w of each lane's generator, for w = 0 … 3. */
export const GENERATORS: usize = 0;
/** f64 per lane: β, and log p without its constant. */
export const BETAS: usize = 64;
export const LEVELS: usize = 96;
/** i32 per lane: how often the commonest value occurs. */
export const TALLIES: usize = 128;
/** A byte per lane for each site: its value. Then −1, up to a multiple of 64 bytes. */
export const VALUES: usize = 192;
/** u32 per lane for each entry: the counted draws. */
export let totals: usize = 0;
