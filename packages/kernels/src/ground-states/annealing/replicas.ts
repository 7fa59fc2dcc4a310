import { compileWasm, Random } from '@cubewalk/core';
import { instantiate, MODEL_BYTES } from '../../fast-paths/support/wasm.js';
import { LANES, type Population } from '../graphs/population.js';
import { accumulate, type SpinGraph } from '../graphs/spin-graph.js';
import type { Landscape } from './landscape.js';
import { rounded, roundingOf, type Rounding } from './rounding.js';
import { code } from './wasm.generated.js';

const NOISE_SIZE = 4096;
/** Sites are sorted within runs of so many, whose states stay in the cache. */
const RUN = 4096;
const MAX_SORTED_DEGREE = 63;
const COLOURS = 4;

interface Calls {
  heat(bytes: number, scale: number): void;
  sweep(bytes: number, length: number, count: number, seed: number): void;
  unpack(bytes: number, size: number): void;
  pack(bytes: number, size: number): void;
}

export function fitsInLanes(sites: number, entries: number): boolean {
  return 80 * sites + 8 * entries < MODEL_BYTES && compileWasm(code) !== undefined;
}

/** Replicas of one graph at a time, which is no larger than the first. */
export class Replicas {
  private readonly calls: Calls;
  private readonly views: Record<'visits' | 'words', Int32Array> & { variates: Float32Array };
  private rounding!: Rounding;
  private landscape?: Landscape;
  private size = 0;
  private length = 0;

  constructor({ size, neighbours }: SpinGraph) {
    const { calls, views } = instantiate(
      code,
      { noiseSize: NOISE_SIZE },
      {
        variates: [Float32Array, NOISE_SIZE + LANES],
        thresholds: [Int32Array, NOISE_SIZE + LANES],
        words: [Int32Array, size],
        visits: [Int32Array, 3 * size + 2 * neighbours.length],
        states: [Int32Array, LANES * size],
      },
    );
    [this.calls, this.views] = [calls as Calls, views];
    const random = Random.fromSeed('thresholds');
    const { variates } = views;
    // The quantiles, shuffled, so that the tail is as it should be.
    for (let k = 0; k < NOISE_SIZE; k++) {
      const place = random.below(k + 1);
      variates[k] = variates[place];
      variates[place] = -Math.log((k + 0.5) / NOISE_SIZE);
    }
    variates.copyWithin(NOISE_SIZE, 0, LANES);
  }

  /** Roughly the nanoseconds of a sweep. */
  get cost(): number {
    return (this.length / 8) * (0.5 + 0.35 * this.rounding.bytes);
  }

  load(landscape: Landscape, { words }: Population): void {
    if (landscape !== this.landscape) this.layOut((this.landscape = landscape));
    this.views.words.set(words);
    this.calls.unpack(this.rounding.bytes, this.size);
  }

  sweep(temperature: number, count: number, random: Random): void {
    const { bytes, scale } = this.rounding;
    this.calls.heat(bytes, (scale * temperature) / 2);
    this.calls.sweep(bytes, this.length, count, random.below(2 ** 31));
  }

  read(): Population {
    this.calls.pack(this.rounding.bytes, this.size);
    return { words: this.views.words.slice(0, this.size), count: LANES };
  }

  private layOut(landscape: Landscape): void {
    const { graph, anchor } = landscape;
    const { size, offsets, neighbours, couplings } = graph;
    const { visits } = this.views;
    const { bytes, scale } = (this.rounding = roundingOf(landscape));
    const mask = -1 >>> (32 - 8 * bytes);
    const copies = bytes === 1 ? 0x01010101 : bytes === 2 ? 0x00010001 : 1;
    const order = visitOrder(graph);
    let at = 0;
    for (let place = 0; place < size; place++) {
      const site = order[place];
      if (site === anchor) continue;
      const head = at;
      let total = 0;
      at += 3;
      for (let k = offsets[site], end = offsets[site + 1]; k < end; k++) {
        const coupling = rounded(scale * couplings[k]);
        if (coupling === 0) continue;
        total += coupling;
        visits[at++] = LANES * bytes * neighbours[k];
        visits[at++] = Math.imul(coupling & mask, copies);
      }
      visits[head] = LANES * bytes * site;
      visits[head + 1] = 4 * (at - head - 3);
      visits[head + 2] = Math.imul(total & mask, copies);
    }
    [this.size, this.length] = [size, 4 * at];
  }
}

/** By colour, so that a visit need not wait for the last, and by degree, so that its loop's end is foreseen. */
function visitOrder({ size, offsets, neighbours }: SpinGraph): Int32Array {
  const keysPerRun = COLOURS * (MAX_SORTED_DEGREE + 1);
  const [colours, keys] = [new Uint8Array(size), new Int32Array(size)];
  const starts = new Int32Array(Math.ceil(size / RUN) * keysPerRun + 1);
  for (let site = 0; site < size; site++) {
    let taken = 0;
    for (let k = offsets[site]; k < offsets[site + 1]; k++) taken |= colours[neighbours[k]];
    const colour = Math.min(COLOURS - 1, 31 - Math.clz32(~taken & (taken + 1)));
    colours[site] = 1 << colour;
    const degree = Math.min(offsets[site + 1] - offsets[site], MAX_SORTED_DEGREE);
    keys[site] = Math.floor(site / RUN) * keysPerRun + degree * COLOURS + colour;
    starts[keys[site] + 1]++;
  }
  accumulate(starts);
  const order = new Int32Array(size);
  for (let site = 0; site < size; site++) order[starts[keys[site]]++] = site;
  return order;
}
