export type { Claim } from './claims/claim.js';
export { reproduce, type ReproduceOptions, type ReproduceResult } from './reproduce.js';
export { theoremName, theoremVerdict, type Theorem } from './theorems.js';
