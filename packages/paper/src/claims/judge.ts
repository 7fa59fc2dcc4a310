import type { Findings } from '../experiments.js';
import type { Claim } from './claim.js';
import { dmapsFastest, dupsFasterThanDula, gibbsScoreMostAccurate } from './general.js';
import { exactOnBits, isingFactor, mixtureFactor, onlyProximalMix } from './particular.js';

const CLAIMS = [
  mixtureFactor,
  isingFactor,
  gibbsScoreMostAccurate,
  dupsFasterThanDula,
  dmapsFastest,
  exactOnBits,
  onlyProximalMix,
];

export function judgeClaims(findings: Findings): Claim[] {
  return CLAIMS.map((judge) => judge(findings));
}
