import { lazyFactor, type Factor } from '@cubewalk/core';
import { factorCount, type Factors } from './factors.js';

/** Each factor as a whole table. A clause's is 0 but where all its literals are false. */
export function* asTables(factors: Factors): Generator<Factor> {
  const { slotStarts, valueStarts, values, isClause } = factors;
  for (let f = 0; f < factorCount(factors); f++) {
    const [sites, signs] = [factors.sites, factors.strides].map((slots) =>
      slots.subarray(slotStarts[f], slotStarts[f + 1]),
    );
    if (!isClause[f]) yield { sites, logs: values.subarray(valueStarts[f], valueStarts[f + 1]) };
    else {
      yield lazyFactor(sites, () => {
        const logs = new Float64Array(2 ** sites.length);
        logs[signs.reduce((entry, sign) => 2 * entry + Number(sign < 0), 0)] =
          values[valueStarts[f]];
        return logs;
      });
    }
  }
}
