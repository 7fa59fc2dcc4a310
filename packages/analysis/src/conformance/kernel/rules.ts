import type { Rule } from '../rule.js';
import type { KernelCase } from './case.js';
import { invariance, probabilities, reach, reversal, symmetric, traits } from './description.js';
import { sampler, seed } from './running.js';
import { fastPathLaw, fastPathRecords, fastPathTemperature } from './fast-path.js';

export const KERNEL_RULES: readonly Rule<KernelCase>[] = [
  probabilities,
  reversal,
  traits,
  invariance,
  reach,
  symmetric,
  sampler,
  seed,
  fastPathLaw,
  fastPathRecords,
  fastPathTemperature,
];
