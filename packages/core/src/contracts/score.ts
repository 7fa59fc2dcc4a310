import type { Spins } from './target.js';

/**
 * Writes s(x) to `out`. A bare function is a complete score. On a categorical model it has an entry
 * for each value of each site, and only the differences within a site matter.
 */
export type Score = ((x: Spins, out: Float64Array) => void) & ScoreTraits;

export interface ScoreTraits {
  /** On an exchangeable target, permuting the sites permutes the score alike. */
  readonly symmetric?: boolean;
  /**
   * xᵢ sᵢ(x) as a function of site i's flip gain alone, where it is one. Such a score changes only
   * around a flipped site, which opens the incremental paths to it.
   */
  readonly alignment?: (flipGain: number) => number;
  /** It is the target's `gradient`, which a fast path may then work out in its own way. */
  readonly isGradient?: boolean;
  /** Ids of the paper's bounds that ask for this very score, such as `'theorem-3'`. */
  readonly bounds?: readonly string[];
}
