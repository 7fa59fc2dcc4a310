// The memory layout, which both sides import. JavaScript sets the variables.
/* eslint-disable prefer-const -- JavaScript assigns them */

export let sites: i32 = 0;
export let hidden: i32 = 0;
/** Arrays by hidden unit are padded with zeros to a multiple of 32, and those by site to one of 64. */
export let paddedHidden: i32 = 0;
export let power: f64 = 1;

/** −2/η. */
export let base: f64 = 0;
/** Also the weight of the score in a logit. */
export let stages: i32 = 1;
/** Whether there is an accept step. */
export let adjusted: bool = false;
/** −log(1 − σ(−2/η)): the rate at which the first of two stages flips a site. */
export let noiseRate: f64 = 0;

/** Whether the type `Real` is f32, with θ in i32 and the gradient summed in i16. Else all are f64. */
export let rounded: bool = false;
/** θ is in multiples of this. */
export let thetaStep: f64 = 1;

/** f64 per site. */
export let visibleBias: usize = 0;
/** θ = b + Wx where all spins are −1. */
export let lowestThetas: usize = 0;
/** Row i: what θ gains when spin i goes up. */
export let matrix: usize = 0;

// Only where `rounded`.
/** The rows of W in i16, two at a time. */
export let shortMatrix: usize = 0;
/** f32 per site, times the power: what one step of its row's sum is worth, and its bias. */
export let shortScales: usize = 0;
export let shortBias: usize = 0;
/** tanh θ is rounded to multiples of 1 over this. */
export let tanhScale: f32 = 0;

/** Scratch: 16 random bits per site. */
export let bits: usize = 0;
/** Scratch: tanh θ in i16 for the chains of a call, four chains at a time. */
export let shortTanhs: usize = 0;

// The chain that a call speaks of is an address, and these are the offsets of its parts.
/** Four u32; an i8 per site. */
export let generator: usize = 0;
export let spins: usize = 0;
/** u32 per site: the counted draws with it at +1. */
export let totals: usize = 0;
/** i32: the sites that a step flips, the first stage's and then the second's. */
export let flips: usize = 0;
/** θ at the chain's state, and at where the step has got to. */
export let thetas: usize = 0;
export let newThetas: usize = 0;
/** Real: tanh θ at the state whose gradient is wanted, and that gradient. */
export let tanhs: usize = 0;
export let gradient: usize = 0;
/** Real: the logits of the score's stage at the chain's state, and where the step has got to. */
export let logits: usize = 0;
export let newLogits: usize = 0;
/** f64 each, at the places below. */
export let figures: usize = 0;
export const LEVEL = 0;
export const ACCEPTED = 1;
export const FLIPS = 2;
export const SQUARED_FLIPS = 3;
/** Σ softplus(logit). */
export const RATE_SUM = 4;
/** Of the step under way: how many sites `flips` lists, and Σⱼ log 2cosh θⱼ where it has got to. */
export const LISTED = 5;
export const HIDDEN_LEVEL = 6;

/** From one chain to the next. Their number is padded to a multiple of four. */
export let chainSize: usize = 0;
