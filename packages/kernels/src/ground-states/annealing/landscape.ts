// What a local optimum tells of a graph's scales. Scaling a model leaves its search as it is.
import type { Spins } from '@cubewalk/core';
import { anchorOf, fieldAt, strengthsOf, type SpinGraph } from '../graphs/spin-graph.js';

export interface Landscape {
  readonly graph: SpinGraph;
  readonly strengths: Float64Array;
  readonly anchor: number;
  /** What each site's flip costs at that optimum. */
  readonly barriers: Float64Array;
  /** A site freezes at temperatures somewhat below its scale. */
  readonly scales: Float64Array;
  /** The mean number of a site's couplings that count: (Σ|J|)² / ΣJ². */
  readonly degree: number;
}

/** As shares of a scale: where fresh states start, between which offspring do, and where all end. */
export const WINDOW = { hot: 0.7, warm: 0.48, cool: 0.22, cold: 0.1 };
/** A sum this far below its terms is a tie, but for rounding. */
export const TIE = 1e-13;
/** Where a site's couplings cancel to under this share, what is left is a scale of its own. */
const SOFT = 1 / 30;
/** A glass has local fields of so many times the couplings' norm. A ferromagnet's are larger. */
const USUAL_FIELD = { least: 0.9, most: 2 };
const STAGES = 256;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

export function landscapeOf(graph: SpinGraph, optimum: Spins): Landscape {
  const { size, offsets, couplings } = graph;
  const strengths = strengthsOf(graph);
  const [barriers, scales, isSoft] = [
    new Float64Array(size),
    new Float64Array(size),
    new Uint8Array(size),
  ];
  let [squares, count, degree] = [0, 0, 0];
  for (let site = 0; site < size; site++) {
    if (strengths[site] === 0) continue;
    let sum = 0;
    for (let k = offsets[site]; k < offsets[site + 1]; k++)
      sum += (couplings[k] / strengths[site]) ** 2;
    degree += 1 / sum / size;
    const norm = strengths[site] * Math.sqrt(sum);
    const field = Math.abs(fieldAt(graph, optimum, site));
    barriers[site] = 2 * field;
    isSoft[site] = field < SOFT * norm && field > TIE * strengths[site] ? 1 : 0;
    scales[site] = isSoft[site] ? 1.5 * field : norm;
    if (isSoft[site]) continue;
    squares += (field / norm) ** 2;
    count++;
  }
  const usual = Math.sqrt(squares / count) || 1;
  const correction = usual / Math.min(Math.max(usual, USUAL_FIELD.least), USUAL_FIELD.most);
  for (let site = 0; site < size; site++) if (!isSoft[site]) scales[site] *= correction;
  return { graph, strengths, anchor: anchorOf(strengths), barriers, scales, degree };
}

/** Falling temperatures. Every scale gets an equal share of them, spread over its window from `top` down. */
export function scheduleOf(scales: ArrayLike<number>, top: number): Float64Array {
  const count = Math.min(scales.length, 4 * STAGES);
  const sample = Float64Array.from(
    { length: count },
    (_, k) =>
      scales[count < scales.length ? Math.floor(((k * GOLDEN_RATIO) % 1) * scales.length) : k],
  )
    .filter((scale) => scale > 0)
    .sort();
  return Float64Array.from({ length: STAGES }, (_, k) => {
    const scale = sample[Math.floor(((k + 0.5) / STAGES) * sample.length)] ?? 1;
    return scale * (WINDOW.cold + (top - WINDOW.cold) * ((k * GOLDEN_RATIO) % 1));
  })
    .sort()
    .reverse();
}

/** Once `part` of an anneal is over. */
export function temperatureAt(schedule: Float64Array, part: number): number {
  return schedule[Math.min(schedule.length - 1, Math.floor(part * schedule.length))];
}
