// The memory layout. JavaScript sets the variables.
/* eslint-disable prefer-const -- JavaScript assigns them */

export let sites: i32 = 0;
export let hidden: i32 = 0;
/** Rows and fields are padded with zeros to these multiples of 32. */
export let paddedSites: i32 = 0;
export let paddedHidden: i32 = 0;
/** The fields of a layer are i32, in multiples of its step. */
export let visibleStep: f64 = 1;
export let hiddenStep: f64 = 1;

/** Row i: what the hidden fields θ = b + Wx gain when visible spin i goes up. */
export let toHidden: usize = 0;
/** Row j: what the visible fields a + Wᵀy gain when hidden spin j goes up. */
export let toVisible: usize = 0;
/** A layer's fields where all spins of the other are −1. */
export let lowestHidden: usize = 0;
export let lowestVisible: usize = 0;
/** f64 each: a, b, and the fields r of the independent spins from which an anneal starts. */
export let visibleBias: usize = 0;
export let hiddenBias: usize = 0;
export let reference: usize = 0;

/** Scratch, for each unit of a layer: 16 random bits, and the rows of those that rose or fell. */
export let bits: usize = 0;
export let risen: usize = 0;
export let fallen: usize = 0;

// A chain is an address, and these are the offsets of its parts.
/** Four u32. */
export let generator: usize = 0;
/** i8 each. */
export let spins: usize = 0;
export let hiddenSpins: usize = 0;
export let visibleFields: usize = 0;
export let hiddenFields: usize = 0;
/** u32 per site: the counted draws with it at +1. */
export let totals: usize = 0;
