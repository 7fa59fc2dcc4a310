// The Langevin kernels on a restricted Boltzmann machine: see assembly/index.ts. All that a
// chain keeps is a function of its spins, so nothing drifts and a reload changes nothing.
import { type Counters, type HiddenLayer } from '@cubewalk/core';
import { WasmBatch, type ChainViews, type CountingCalls } from '../support/wasm-batch.js';
import { ACCEPTED, FLIPS, LEVEL, SQUARED_FLIPS } from './assembly/layout.js';
import { code } from './wasm.generated.js';
import { flipRate, type LangevinRule } from '../support/langevin-rule.js';
import { instantiate, layOut, roundUp } from '../support/wasm.js';
import { paddedShape } from './shape.js';
import { layerTables } from './tables.js';

interface Calls extends CountingCalls {
  tabulateLogits(): void;
  rebuild(first: number, end: number): void;
  step(first: number, end: number): void;
  spinSum(chain: number): number;
}

interface Chain extends ChainViews {
  /** log p without its constant, and then the counters. */
  readonly figures: Float64Array;
}

/** The gradient is summed for so many chains at a time. */
export const TILE = 4;
/** So many chains step together: their vectors then stay in the cache. */
const SLICE = 16;

export class RbmLangevinBatch extends WasmBatch<Chain, Calls> {
  protected readonly calls: Calls;
  protected readonly chains: Chain[];
  /** The addresses of each slice's first chain, and of its end. */
  private readonly slices: [number, number][] = [];

  constructor(
    private readonly layer: HiddenLayer,
    private readonly rule: LangevinRule,
    chains: number,
  ) {
    super();
    const [sites, hidden] = [layer.visibleBias.length, layer.hiddenBias.length];
    const { paddedSites, paddedHidden } = paddedShape(layer);
    const { numbers, arrays } = layerTables(layer);
    const { BYTES_PER_ELEMENT } = arrays.matrix;
    const [bySite, byUnit] = [BYTES_PER_ELEMENT * paddedSites, BYTES_PER_ELEMENT * paddedHidden];
    const { starts, size } = layOut({
      generator: 16,
      figures: 64,
      spins: paddedSites + 8,
      totals: 4 * paddedSites,
      flips: 2 * 4 * sites,
      thetas: byUnit,
      newThetas: byUnit,
      tanhs: byUnit,
      gradient: bySite,
      logits: bySite,
      newLogits: bySite,
    });
    const { calls, views } = instantiate(
      code,
      {
        ...starts,
        ...numbers,
        chainSize: size,
        sites,
        hidden,
        paddedHidden,
        power: layer.power,
        base: rule.base,
        noiseRate: flipRate(rule, 0),
        stages: rule.stages,
        adjusted: Number(rule.adjusted),
      },
      {
        ...arrays,
        bits: [Int16Array, paddedSites],
        shortTanhs: [Int16Array, SLICE * paddedHidden],
        chains: [Uint8Array, roundUp(chains, TILE) * size],
      },
    );
    this.calls = calls as Calls;
    this.calls.tabulateLogits();
    const { buffer, byteOffset } = views.chains;
    const addressOf = (chain: number): number => byteOffset + chain * size;
    this.chains = Array.from({ length: chains }, (_, chain) => ({
      address: addressOf(chain),
      generator: new Uint32Array(buffer, addressOf(chain) + starts.generator, 4),
      spins: new Int8Array(buffer, addressOf(chain) + starts.spins, sites),
      figures: new Float64Array(buffer, addressOf(chain) + starts.figures, SQUARED_FLIPS + 1),
      counts: new Uint32Array(buffer, addressOf(chain) + starts.totals, sites),
    }));
    for (let first = 0; first < chains; first += SLICE) {
      this.slices.push([addressOf(first), addressOf(Math.min(first + SLICE, chains))]);
    }
  }

  protected rebuild(): void {
    for (const [first, end] of this.slices) this.calls.rebuild(first, end);
  }

  advance(steps: number): void {
    for (const [first, end] of this.slices) {
      for (let step = 0; step < steps; step++) this.calls.step(first, end);
    }
  }

  takeCounters(chain: number): Counters {
    const { figures } = this.chains[chain];
    const [accepted, flips, squaredFlips] = [ACCEPTED, FLIPS, SQUARED_FLIPS].map(
      (at) => figures[at],
    );
    figures.fill(0, ACCEPTED, SQUARED_FLIPS + 1);
    return this.rule.adjusted ? { accepted, flips, squaredFlips } : {};
  }

  measure(logProb: Float64Array, spinSums: Float64Array): void {
    const { constant, power } = this.layer;
    this.chains.forEach(({ figures, address }, chain) => {
      logProb[chain] = power * constant + figures[LEVEL];
      spinSums[chain] = this.calls.spinSum(address);
    });
  }
}
