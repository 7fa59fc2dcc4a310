// Block Gibbs on a restricted Boltzmann machine: see assembly/index.ts.
import type { HiddenLayer, Sampler } from '@cubewalk/core';
import { WasmBatch, type ChainViews, type CountingCalls } from '../support/wasm-batch.js';
import { instantiate, layOut } from '../support/wasm.js';
import { machineTables, type MachineTables } from './tables.js';
import { code } from './wasm.generated.js';

interface Calls extends CountingCalls {
  tabulateLogits(): void;
  rebuild(chain: number): void;
  advance(chain: number, steps: number): void;
  anneal(chain: number, from: number, to: number): number;
  level(chain: number): number;
  spinSum(chain: number): number;
}

export function fastBlockGibbs(layer: HiddenLayer): Sampler | undefined {
  const tables = machineTables(layer);
  return (
    tables && {
      path: 'simd (block Gibbs)',
      supportsTemperature: false,
      createBatch: (chains) => new BlockGibbsBatch(layer, tables, chains),
    }
  );
}

export class BlockGibbsBatch extends WasmBatch<ChainViews, Calls> {
  protected readonly calls: Calls;
  protected readonly chains: ChainViews[];

  /** `reference` has the fields of the independent spins from which `anneal` starts. */
  constructor(
    private readonly layer: HiddenLayer,
    { numbers, arrays }: MachineTables,
    chains: number,
    reference: ArrayLike<number> = [],
  ) {
    super();
    const { visibleBias, hiddenBias } = layer;
    const [sites, hidden] = [visibleBias.length, hiddenBias.length];
    const units = Math.max(sites, hidden) + 1;
    const { starts, size } = layOut({
      ...{ generator: 16, spins: sites, hiddenSpins: hidden, totals: 4 * sites },
      ...{ visibleFields: 4 * numbers.paddedSites, hiddenFields: 4 * numbers.paddedHidden },
    });
    const { calls, views } = instantiate(
      code,
      { ...starts, ...numbers, sites, hidden },
      {
        ...{ ...arrays, visibleBias, hiddenBias },
        reference: [Float64Array, sites],
        bits: [Int16Array, units],
        risen: [Int32Array, units],
        fallen: [Int32Array, units],
        chains: [Uint8Array, chains * size],
      },
    );
    views.reference.set(reference);
    this.calls = calls as Calls;
    this.calls.tabulateLogits();
    const { buffer, byteOffset } = views.chains;
    this.chains = Array.from({ length: chains }, (_, chain) => {
      const address = byteOffset + chain * size;
      return {
        address,
        generator: new Uint32Array(buffer, address + starts.generator, 4),
        spins: new Int8Array(buffer, address + starts.spins, sites),
        counts: new Uint32Array(buffer, address + starts.totals, sites),
      };
    });
  }

  protected rebuild(): void {
    for (const { address } of this.chains) this.calls.rebuild(address);
  }

  advance(steps: number): void {
    for (const { address } of this.chains) this.calls.advance(address, steps);
  }

  /** One step from one β to the next. Gives each chain log p(x, y) − rᵀx between its halves. */
  anneal(from: number, to: number, excesses: Float64Array): void {
    this.chains.forEach(({ address }, chain) => {
      excesses[chain] = this.layer.constant + this.calls.anneal(address, from, to);
    });
  }

  measure(logProb: Float64Array, spinSums: Float64Array): void {
    this.chains.forEach(({ address }, chain) => {
      logProb[chain] = this.layer.constant + this.calls.level(address);
      spinSums[chain] = this.calls.spinSum(address);
    });
  }
}
