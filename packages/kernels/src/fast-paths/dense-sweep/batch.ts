// The Gibbs sweep of a dense pairwise model: see assembly/index.ts.
import type { Pairwise } from '@cubewalk/core';
import { WasmBatch, type ChainViews, type CountingCalls } from '../support/wasm-batch.js';
import { BLOCK, FIELDS_SIZE, GROUP } from './assembly/layout.js';
import { code } from './wasm.generated.js';
import { instantiate, layOut, roundUp } from '../support/wasm.js';
import { denseTables, type DenseTables } from './tables.js';

interface Calls extends CountingCalls {
  tabulateLogits(): void;
  rebuild(chain: number): void;
  sweep(first: number, end: number): void;
  level(chain: number): number;
  levelRemainder(chain: number): number;
}

interface Chain extends ChainViews {
  readonly beta: Float64Array;
  readonly spinSum: Int32Array;
}

/** Times any field, this is still finite. */
const LARGEST_BETA = 1e290;

export class DenseSweepBatch extends WasmBatch<Chain, Calls> {
  protected readonly calls: Calls;
  protected readonly chains: Chain[];
  private readonly numbers: DenseTables['numbers'];
  private readonly end: number;
  private readonly remainders: DenseTables['remainders'];
  /** Tempering and annealing decide by log p, so for them it is never rounded. */
  private isHeated = false;

  constructor(
    private readonly model: Pairwise,
    chains: number,
  ) {
    super();
    const { numbers, arrays, atTop, remainders } = denseTables(model);
    this.remainders = remainders;
    const { sites, width } = (this.numbers = numbers);
    const blocks = width / BLOCK;
    const { starts, size } = layOut({
      generator: 16,
      beta: 8,
      spinSum: 4,
      marks: 8 * (blocks + 1),
      spins: 4 * width,
      fields: FIELDS_SIZE * blocks,
      totals: 4 * width,
      ups: 4 * width,
      downs: 4 * width,
      measuredSpins: width / 8,
      earlierRemainders: 4 * width,
      innerRemainders: 4 * width,
    });
    const { calls, views } = instantiate(
      code,
      { ...numbers, ...starts, chainSize: size },
      {
        ...arrays,
        lists: [Int32Array, 2 * width],
        chains: [Uint8Array, roundUp(chains, GROUP) * size],
      },
    );
    this.calls = calls as Calls;
    this.calls.tabulateLogits();
    const { buffer, byteOffset } = views.chains;
    this.end = byteOffset + chains * size;
    this.chains = Array.from({ length: chains }, (_, chain) => {
      const address = byteOffset + chain * size;
      new Int32Array(buffer, address + starts.earlierRemainders).set(atTop.earlier);
      new Int32Array(buffer, address + starts.innerRemainders).set(atTop.inner);
      return {
        address,
        generator: new Uint32Array(buffer, address + starts.generator, 4),
        spins: new Int32Array(buffer, address + starts.spins, sites),
        beta: new Float64Array(buffer, address + starts.beta, 1).fill(1),
        spinSum: new Int32Array(buffer, address + starts.spinSum, 1),
        counts: new Uint32Array(buffer, address + starts.totals, sites),
      };
    });
  }

  protected rebuild(): void {
    for (const { address } of this.chains) this.calls.rebuild(address);
  }

  setInverseTemperature(chain: number, beta: number): void {
    this.chains[chain].beta[0] = Math.min(beta, LARGEST_BETA);
    this.isHeated = true;
  }

  advance(steps: number): void {
    for (let step = 0; step < steps; step++) this.calls.sweep(this.chains[0].address, this.end);
  }

  measure(logProb: Float64Array, spinSums: Float64Array): void {
    const { step, fineStep } = this.numbers;
    const isInSteps =
      this.remainders === 'none' || (this.remainders === 'slight' && !this.isHeated);
    this.chains.forEach(({ address, spinSum }, chain) => {
      const remainder = isInSteps ? 0 : this.calls.levelRemainder(address);
      logProb[chain] =
        this.model.constant + (step * this.calls.level(address) + fineStep * remainder);
      spinSums[chain] = spinSum[0];
    });
  }
}
