import { compileWasm, Random } from '@cubewalk/core';
import { instantiate, MODEL_BYTES } from '../../fast-paths/support/wasm.js';
import { LANES, type Population } from '../graphs/population.js';
import type { SpinGraph } from '../graphs/spin-graph.js';
import type { Landscape } from './landscape.js';
import { tableOf, ROW_ALIGNMENT, type Table } from './tables.js';
import { code } from './wasm.generated.js';

const NOISE_SIZE = 4096;

type Calls = Record<
  'heat' | `${'load' | 'sweep' | 'read'}${Table['form']}`,
  (...numbers: number[]) => void
>;

export function fitsInLanes(sites: number, entries: number): boolean {
  return 80 * sites + 8 * entries < MODEL_BYTES && compileWasm(code) !== undefined;
}

/** Replicas of one graph at a time, which is no larger than the first. */
export class Replicas {
  private readonly calls: Calls;
  private readonly views: Record<'table' | 'words', Int32Array> & { variates: Float32Array };
  private landscape!: Landscape;
  private table!: Table;

  constructor({ size, neighbours }: SpinGraph) {
    const entries = 3 * size + 2 * neighbours.length;
    const denseSites = Math.min(size, Math.ceil(Math.sqrt(2 * entries)));
    const { calls, views } = instantiate(
      code,
      { noiseSize: NOISE_SIZE },
      {
        variates: [Float32Array, NOISE_SIZE + LANES],
        thresholds: [Int32Array, NOISE_SIZE + LANES],
        words: [Int32Array, size],
        table: [Int32Array, entries],
        states: [Int32Array, LANES * Math.max(size, 2 * denseSites + ROW_ALIGNMENT)],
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
    return this.table.cost;
  }

  /** Each state is mirrored where its anchor is −1. */
  load(landscape: Landscape, { words }: Population): void {
    if (landscape !== this.landscape)
      this.table = tableOf((this.landscape = landscape), this.views.table);
    const mirrored = words[landscape.anchor] ?? 0;
    for (let site = 0; site < words.length; site++) this.views.words[site] = words[site] ^ mirrored;
    const { form, bytes, length } = this.table;
    this.calls[`load${form}`](bytes, words.length, length);
  }

  sweep(temperature: number, count: number, random: Random): void {
    const { form, bytes, scale, length } = this.table;
    this.calls.heat(bytes, (scale * temperature) / 2);
    this.calls[`sweep${form}`](bytes, length, count, random.int32());
  }

  read(): Population {
    const [{ form, bytes, length }, { size }] = [this.table, this.landscape.graph];
    this.calls[`read${form}`](bytes, size, length);
    return { words: this.views.words.slice(0, size), count: LANES };
  }
}
