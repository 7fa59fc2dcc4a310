import { figure } from '@cubewalk/core/internal';
import type { MarginalsResult } from '@cubewalk/inference';

export function methodRows(result: MarginalsResult): string[][] {
  const { method, exact, kernel, reason, logZ, seed } = result;
  return [
    ['Method', exact ? `${method} (exact)` : `${method} with ${kernel}, seed ${seed}`],
    ['Why', reason],
    ...(logZ === null ? [] : [['ln Z', figure(Number(logZ.toFixed(14)), 12)]]),
  ];
}
