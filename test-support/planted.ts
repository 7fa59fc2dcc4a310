import { logSumExp, Random } from '@cubewalk/core';

/** log p = d (m³ + hm), with m the overlap with a random pattern: it has a first-order transition. */
export function planted(d: number, h: number) {
  const random = Random.fromSeed('pattern');
  const pattern = new Int8Array(d).map(() => random.spin());
  const level = (overlap: number): number => overlap * ((overlap / d) * (overlap / d) + h);
  function overlapOf(x: Int8Array): number {
    let overlap = 0;
    for (let i = 0; i < d; i++) overlap += pattern[i] * x[i];
    return overlap;
  }
  return {
    /** Only log p and its gradient. */
    blackBox: {
      dimension: d,
      logProb: (x: Int8Array) => level(overlapOf(x)),
      gradient(x: Int8Array, out: Float64Array) {
        const slope = 3 * (overlapOf(x) / d) ** 2 + h;
        for (let i = 0; i < d; i++) out[i] = slope * pattern[i];
      },
    },
    track(spins: Int8Array) {
      let overlap = overlapOf(spins);
      const after = (site: number): number => overlap - 2 * pattern[site] * spins[site];
      return {
        spins,
        flipGain: (site: number) => level(after(site)) - level(overlap),
        flip(site: number) {
          overlap = after(site);
          spins[site] *= -1;
        },
      };
    },
    exactAt(temperature: number) {
      const levels = Array.from({ length: d + 1 }, (_, k) => level(2 * k - d));
      let logCount = 0;
      const logs = levels.map((logProb, k) => {
        if (k > 0) logCount += Math.log((d + 1 - k) / k);
        return logCount + logProb / temperature;
      });
      const logZ = logSumExp(logs);
      const mean = logs.reduce((sum, log, k) => sum + Math.exp(log - logZ) * levels[k], 0);
      return { logZ, energy: -mean / d };
    },
  };
}
