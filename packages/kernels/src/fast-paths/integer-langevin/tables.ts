// With integer weights a site has few possible cells, so whatever the score asks is looked up.
import { flipRate, SURE_RATE, type LocalRule } from '../support/langevin-rule.js';
import type { IntegerModel } from '../support/weights.js';

const HASH_BITS = 14;

export interface CellTables {
  readonly alignments: Float64Array;
  readonly rates: Float64Array;
  readonly weights: BigInt64Array;
  readonly weightScale: number;
  readonly fieldBias: number;
}

/** Whether the score has a number for every cell. */
export function canTabulate({ reach, unit }: IntegerModel, rule: LocalRule): boolean {
  for (let field = -reach; field <= reach; field++) {
    if (!Number.isFinite(rule.alignment(2 * field * unit))) return false;
  }
  return true;
}

export function cellTables({ reach, unit, fields }: IntegerModel, rule: LocalRule): CellTables {
  // The first four cells are the padding's.
  const fieldBias = reach + 1;
  const alignments = new Float64Array(8 * fieldBias);
  const rates = new Float64Array(alignments.length);
  for (let cell = 4; cell < rates.length; cell++) {
    alignments[cell] = rule.alignment((cell & 1 ? 2 : -2) * ((cell >> 2) - fieldBias) * unit);
    rates[cell] = flipRate(rule, alignments[cell]);
  }
  // As fine as 62 bits allow with every site at the highest rate.
  const highest = rates.reduce((most, rate) => Math.max(most, Math.min(rate, SURE_RATE)), 1e-200);
  const weightScale = 2 ** 62 / (fields.length * highest);
  const weights = BigInt64Array.from(rates, (rate) =>
    BigInt(Math.round(Math.min(rate, SURE_RATE) * weightScale)),
  );
  return { alignments, rates, weights, weightScale, fieldBias };
}

/** On a lattice all but a few rows are alike, and so the graph takes next to no room in the cache. */
export function sharedRows(model: IntegerModel): { rows: Int32Array; rowStarts: Int32Array } {
  const { offsets, neighbours, couplings, fields } = model;
  const rows = new Int32Array(2 * (fields.length + neighbours.length));
  const rowStarts = new Int32Array(fields.length);
  const startsByHash = new Int32Array(2 ** HASH_BITS);
  for (let site = 0, start = 0; ; site++) {
    if (site === fields.length) return { rows: rows.slice(0, start), rowStarts };
    const length = 2 * (1 + offsets[site + 1] - offsets[site]);
    rows[start] = 4 * length;
    rows[start + 1] = fields[site];
    for (let k = offsets[site], at = start + 2; k < offsets[site + 1]; k++) {
      rows[at++] = neighbours[k] - site;
      rows[at++] = 4 * couplings[k];
    }
    let hash = 0;
    for (let k = 0; k < length; k++)
      hash = Math.imul(hash ^ (hash >>> 15) ^ rows[start + k], 0x9e3779b1);
    const slot = hash >>> (32 - HASH_BITS);
    let same = 0;
    while (same < length && rows[startsByHash[slot] + same] === rows[start + same]) same++;
    if (same < length || site === 0) {
      startsByHash[slot] = start;
      start += length;
    }
    rowStarts[site] = 4 * startsByHash[slot];
  }
}
