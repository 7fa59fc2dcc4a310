// The narrowest integers that hold a graph's couplings closely enough. Narrow lanes are faster.
import type { Landscape } from './landscape.js';

export interface Rounding {
  readonly bytes: 1 | 2 | 4;
  /** A coupling times this is rounded. */
  readonly scale: number;
}

/** Of a site's scale, and of the sites that may be further off. */
const TOLERANCE = { error: 0.03, sites: 0.05 };

export function roundingOf(landscape: Landscape): Rounding {
  const { graph, strengths, anchor } = landscape;
  const { size, couplings } = graph;
  let most = 0;
  for (let site = 0; site < size; site++)
    if (site !== anchor) most = Math.max(most, strengths[site]);
  let weakest = Infinity;
  for (let k = 0; k < couplings.length; k++) weakest = Math.min(weakest, Math.abs(couplings[k]));

  for (const bytes of [1, 2] as const) {
    const largest = 2 ** (8 * bytes - 1) - 2;
    // Multiples of the weakest coupling, as integer weights often are, stay exact.
    const multiple = Math.floor((largest * weakest) / most);
    const scale =
      multiple >= 1 ? 2 ** Math.floor(Math.log2(multiple)) / weakest : (0.95 * largest) / most;
    if (fits(landscape, scale, largest)) return { bytes, scale };
  }
  return { bytes: 4, scale: (2 ** 31 - 2 - size) / most };
}

/** Half away from zero, so that both ends of an edge and both signs agree. */
export function rounded(value: number): number {
  return value < 0 ? -Math.floor(0.5 - value) : Math.floor(0.5 + value);
}

function fits({ graph, scales, anchor }: Landscape, scale: number, largest: number): boolean {
  const { size, offsets, couplings } = graph;
  let inexact = 0;
  for (let site = 0; site < size; site++) {
    if (site === anchor) continue;
    let sum = 0;
    let errors = 0;
    for (let k = offsets[site], end = offsets[site + 1]; k < end; k++) {
      const scaled = Math.abs(scale * couplings[k]);
      sum += rounded(scaled);
      errors += (scaled - rounded(scaled)) ** 2;
    }
    if (errors > (TOLERANCE.error * scale * scales[site]) ** 2) inexact++;
    if (sum > largest || inexact > TOLERANCE.sites * size) return false;
  }
  return true;
}
