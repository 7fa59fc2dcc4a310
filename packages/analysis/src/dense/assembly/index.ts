// The hot loops of exact analysis, two doubles at a time. Addresses and strides are in bytes.
export { sumOfMinima } from './minima';
export { multiplyAdd } from './product';
export { applyFactors, solveFactors } from './triangular';
