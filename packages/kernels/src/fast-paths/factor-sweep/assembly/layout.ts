// The memory layout, which both sides import. JavaScript sets the variables.
/* eslint-disable prefer-const -- JavaScript assigns them */

/** A group is so many chains, one per lane. */
export const LANES = 4;

export let sites: i32 = 0;
export let factors: i32 = 0;
/** The most values that a site has, or 0 in a model of spins. */
export let maxSize: i32 = 0;

/** Two f64 for each of the factors' values: that, and 1 where it is barred. Its address is its entry. */
export let cells: usize = 0;
export const CELL: usize = 16;
/** i32 per factor: where its cell lies in `cells` while every site has the value 0. */
export let firstCells: usize = 0;

/**
 * In i32. A row for each site, in the order of the updates: a header, then a slot for each of its
 * clauses, and then one for each of its other factors.
 */
export let rows: usize = 0;
export let rowBytes: i32 = 0;
export const HEADER: usize = 20;
/** In a header: where the site's values lie in a group, how many it has, and its first count. */
export const SITE: usize = 0;
export const SIZE: usize = 4;
export const FIRST_COUNT: usize = 8;
/** From the row's start, in bytes: its first slot of a table, and the next row. */
export const TABLES: usize = 12;
export const NEXT: usize = 16;

/** In a slot: where the factor's entries lie in a group, and the bytes that one value moves them. */
export const FACTOR: usize = 0;
export const STRIDE: usize = 4;
export const TABLE_SLOT: usize = 8;
/** In a clause's: the cell, at value 0 of the site, in which the site decides, and the f64 gain of value 1 there. */
export const DECIDING_CELL: usize = 8;
export const GAIN: usize = 12;
export const CLAUSE_SLOT: usize = 20;

// The group that a call speaks of is an address, and these are the offsets of its parts.
/** Word w of each lane's generator, for w = 0 … 3. */
export const GENERATORS: usize = 0;
/** f64 per lane. */
export const BETAS: usize = 64;
/** Two f64 per lane: log p, and how many of its cells are barred. */
export const LEVELS: usize = 96;
/** i32 per lane: the spins' sum, or how often the commonest value occurs. */
export const TALLIES: usize = 160;
/** i32 per lane: 1 where its draw is to be counted. */
export const COUNTED: usize = 176;
/** i32 per lane for each site: its value. */
export const VALUES: usize = 192;
/** i32 per lane for each factor: its entry. */
export let entries: usize = 0;
/** u32 per lane for each spin, or each value of a site: the counted draws. */
export let totals: usize = 0;
