// Metropolis sweeps of 16 replicas, with couplings rounded to 8, 16 or 32 bits. All take their
// thresholds from one table, so this finds good states and is no sampler.
export { loadDense, readDense, sweepDense } from './dense';
export * from './layout';
export { loadSparse, readSparse, sweepSparse } from './sparse';
export { heat } from './thresholds';
