// The model as assembly/layout.ts describes it.
import { ROUNDING, type Bonds } from '../../bonds/bonds.js';
import { gaugeOf } from '../../bonds/frustration.js';
import { MODEL_BYTES } from '../support/wasm.js';

/** A model whose edges all have one weight, once the spins of `turns` are turned over. */
export interface EvenModel {
  readonly bonds: Bonds;
  readonly weight: number;
  readonly turns: Uint8Array;
  /** Every site's row has room for four times so many neighbours. */
  readonly quartets: number;
}

/** The rows are as long as the longest, which may be so many times the mean. */
const MAX_PADDING = 8;
/** At most, for a place in a row and for a strip of one edge. */
const BYTES_PER_PLACE = 10;

export function evenModel(bonds: Bonds): EvenModel | undefined {
  const { space, offsets, weights } = bonds;
  const weight = Math.abs(weights.find((each) => each !== 0) ?? 0);
  let [edges, longest] = [0, 1];
  for (let site = 0; site < space.dimension; site++) {
    const before = edges;
    for (let k = offsets[site]; k < offsets[site + 1]; k++) {
      if (weights[k] === 0) continue;
      if (Math.abs(Math.abs(weights[k]) - weight) > ROUNDING * weight) return undefined;
      edges++;
    }
    longest = Math.max(longest, edges - before);
  }
  const quartets = Math.ceil(longest / 4);
  const places = 4 * quartets * space.dimension;
  if (places > MAX_PADDING * (edges + space.dimension)) return undefined;
  if (BYTES_PER_PLACE * places + (bonds.fields?.byteLength ?? 0) > MODEL_BYTES) return undefined;
  const turns = gaugeOf(bonds)?.turns;
  return turns && { bonds, weight, turns, quartets };
}

export function neighbourRows({ bonds, quartets }: EvenModel): Int32Array {
  const { space, offsets, neighbours, weights } = bonds;
  const rows = new Int32Array(4 * quartets * space.dimension).fill(space.dimension);
  for (let site = 0; site < space.dimension; site++) {
    for (let k = offsets[site], at = 4 * quartets * site; k < offsets[site + 1]; k++)
      if (weights[k] !== 0) rows[at++] = neighbours[k];
  }
  return rows;
}

/** Every edge once, with those of 16 sites in a row together where they span the same distance. */
export function edgeStrips({ bonds }: EvenModel): Int32Array {
  const { space, offsets, neighbours, weights } = bonds;
  const strips = new Int32Array(3 * Math.ceil(neighbours.length / 2));
  const masks = new Map<number, number>();
  let size = 0;
  for (let first = 0; first < space.dimension; first += 16) {
    for (let site = first; site < Math.min(first + 16, space.dimension); site++) {
      for (let k = offsets[site]; k < offsets[site + 1]; k++) {
        const span = neighbours[k] - site;
        if (span > 0 && weights[k] !== 0)
          masks.set(span, (masks.get(span) ?? 0) | (1 << (site - first)));
      }
    }
    for (const [span, mask] of masks) {
      strips[size++] = first;
      strips[size++] = first + span;
      strips[size++] = mask;
    }
    masks.clear();
  }
  return strips.subarray(0, size);
}

export function turnedFields({ bonds: { fields, space }, turns }: EvenModel): Float64Array {
  if (!fields || space.isCategorical) return fields ?? new Float64Array();
  return fields.map((_, entry) => fields[entry ^ turns[entry >> 1]]);
}
