import { lazyFactor, type Factor } from '@cubewalk/core';
import { factorCount, type Factors } from './factors.js';

export function* asTables(factors: Factors): Generator<Factor> {
  const { slotStarts, isClause } = factors;
  for (let f = 0; f < factorCount(factors); f++) {
    const sites = factors.sites.subarray(slotStarts[f], slotStarts[f + 1]);
    yield isClause[f]
      ? lazyFactor(sites, () => tableOf(factors, f))
      : { sites, logs: tableOf(factors, f) };
  }
}

/** Factor f as a whole table. A plain clause's is 0 but where all its literals are false. */
export function tableOf(factors: Factors, f: number): Float64Array {
  const { slotStarts, valueStarts, values } = factors;
  if (!factors.isClause[f]) return values.subarray(valueStarts[f], valueStarts[f + 1]);
  const signs = factors.strides.subarray(slotStarts[f], slotStarts[f + 1]);
  const logs = new Float64Array(2 ** signs.length);
  const allFalse = signs.reduce((entry, sign) => 2 * entry + Number(sign < 0), 0);
  logs[allFalse] = values[valueStarts[f]];
  if (!factors.isXor[f]) return logs;
  return logs.map((_, entry) => values[valueStarts[f] + bitCount(entry ^ allFalse)]);
}

function bitCount(bits: number): number {
  let count = 0;
  for (; bits !== 0; bits &= bits - 1) count++;
  return count;
}
