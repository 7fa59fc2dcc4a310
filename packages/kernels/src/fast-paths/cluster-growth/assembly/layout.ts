// The memory layout, which both sides import. JavaScript sets the variables.
/* eslint-disable prefer-const -- JavaScript assigns them */

export const MAX_VALUES = 128;
/** Loops that take 16 sites at a time may reach so far past the last. These hold 0 between steps. */
export const PADDING = 16;
export const COINS_PER_TOSS = 32;

export let sites: i32 = 0;
export let valueCount: i32 = 0;
export let isCategorical: i32 = 0;
export let hasFields: i32 = 0;

/** In i32, for each site so many sets of four neighbours. An empty place holds `sites`. */
export let rows: usize = 0;
export let quartets: i32 = 0;
/** Three i32 each: sites i and j, and a mask with bit k set where i + k and j + k share an edge. */
export let strips: usize = 0;
export let stripCount: i32 = 0;
/** f64, for each value of each site. */
export let fields: usize = 0;
/** A byte for each site: 1 where the spin is kept turned over, so that its couplings are positive. */
export let turns: usize = 0;

/** A byte for each quartet to come: bit 4 + k is set where the edge to its neighbour k is closed. */
export let coins: usize = 0;
export let coinCount: i32 = 0;
/** In i32: the far ends of the latest open edges, and the sites of the cluster. */
export let candidates: usize = 0;
export let members: usize = 0;

// The chain that a call speaks of is an address, and these are the offsets of its parts.
export const GENERATOR: usize = 0;
/** A byte for each site: its value's index. */
export const VALUES: usize = 64;
/** u32 for each entry: the counted draws. */
export let totals: usize = 0;
