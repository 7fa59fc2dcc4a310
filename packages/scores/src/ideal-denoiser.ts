import {
  InputError,
  logProbTable,
  modelName,
  softplus,
  stateIndex,
  type Denoise,
  type Target,
} from '@cubewalk/core';

const MAX_SPINS = 12;
/** Generation goes through the same noise levels again and again. */
const MAX_KEPT_ENTRIES = 2 ** 23;

/**
 * The exact posterior logits of a small target, by enumeration:
 *
 *     fᵢ(y, α) = log Σ_{x: xᵢ = +1} p(x) e^(αxᵀy) − log Σ_{x: xᵢ = −1} p(x) e^(αxᵀy).
 */
export function idealDenoiser(target: Target): Denoise {
  const { dimension } = target;
  if (dimension > MAX_SPINS) {
    throw new InputError(
      `There is no denoiser in ${modelName(target)}, and the ideal one sums over all states, so it ` +
        `allows at most ${MAX_SPINS} variables, not ${dimension}. Take a trained denoiser, or another score.`,
    );
  }
  let logProbs: Float64Array | undefined;
  const tables = new Map<number, Float64Array>();
  return (noisy, alpha, logits) => {
    const table = tables.get(alpha) ?? logitTable((logProbs ??= logProbTable(target)), alpha);
    if (tables.size * table.length < MAX_KEPT_ENTRIES) tables.set(alpha, table);
    noisy.forEach((y, k) => {
      const first = stateIndex(y) * dimension;
      logits[k].set(table.subarray(first, first + dimension));
    });
  };
}

/** The logits of all sites, for each noisy state in turn. */
function logitTable(logProbs: Float64Array, alpha: number): Float64Array {
  const dimension = Math.log2(logProbs.length);
  const table = new Float64Array(logProbs.length * dimension);
  // `logs` has noise at all sites but those from `first` to before `end`. Halving shares the work.
  function fill(logs: Float64Array, first: number, end: number): void {
    if (end - first > 1) {
      const middle = (first + end) >> 1;
      fill(withNoise(logs, alpha, middle, end), first, middle);
      fill(withNoise(logs, alpha, first, middle), middle, end);
      return;
    }
    const bit = 1 << first;
    for (let y = 0; y < logs.length; y++)
      table[y * dimension + first] = logs[y | bit] - logs[y & ~bit] + (y & bit ? 2 : -2) * alpha;
  }
  fill(logProbs, 0, dimension);
  return table;
}

/** The unnormalised log law after noise at those sites. */
function withNoise(given: Float64Array, alpha: number, first: number, end: number): Float64Array {
  const logs = given.slice();
  for (let bit = 1 << first; bit < 1 << end; bit <<= 1) {
    for (let down = 0; down < logs.length; down++) {
      if (down & bit) continue;
      const [low, high] = [logs[down], logs[down | bit]];
      logs[down] = low + softplus(high - low - 2 * alpha);
      logs[down | bit] = high + softplus(low - high - 2 * alpha);
    }
  }
  return logs;
}
