// The Gibbs sweep of a dense pairwise model: see assembly/dense-sweep.
import type { ChainBatch, ChainState, Pairwise, Recorder, Spins } from '@cubewalk/core';
import { code } from '../../wasm/dense-sweep.generated.js';
import { instantiate, layOut } from '../support/wasm.js';
import { BLOCK, denseTables, type DenseTables } from './tables.js';

interface Calls {
  tabulateLogits(): void;
  rebuild(chain: number): void;
  sweep(first: number, end: number): void;
  levelRemainder(chain: number): number;
  spinSum(chain: number): number;
  count(chain: number): void;
}

interface Chain {
  readonly address: number;
  readonly generator: Uint32Array;
  readonly spins: Int32Array;
  /** β, and log p without its constant in whole steps. */
  readonly figures: Float64Array;
  readonly counts: Uint32Array;
}

/** Times any field, this is still finite. */
const LARGEST_BETA = 1e290;

export class DenseSweepBatch implements ChainBatch, Recorder {
  readonly recorder: Recorder = this;
  private readonly calls: Calls;
  private readonly chains: Chain[];
  private readonly numbers: DenseTables['numbers'];
  private readonly end: number;
  private readonly remainders: DenseTables['remainders'];
  /** Tempering and annealing decide by log p, so for them it is never rounded. */
  private isHeated = false;

  constructor(
    private readonly model: Pairwise,
    chains: number,
  ) {
    const { numbers, arrays, atTop, remainders } = denseTables(model);
    this.remainders = remainders;
    const { sites, width } = (this.numbers = numbers);
    const journal = 4 * (1 + width / BLOCK + 2 * sites);
    const { starts, size } = layOut({
      generator: 16,
      figures: 16,
      spins: 4 * width,
      fields: 4 * width,
      totals: 4 * width,
      ups: journal,
      downs: journal,
      measuredSpins: width / 8,
      earlierRemainders: 4 * width,
      innerRemainders: 4 * width,
    });
    const { calls, views } = instantiate(
      code,
      { ...numbers, ...starts, chainSize: size },
      { ...arrays, lists: [Int32Array, 2 * width], chains: [Uint8Array, chains * size] },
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
        figures: new Float64Array(buffer, address + starts.figures, 2).fill(1, 0, 1),
        counts: new Uint32Array(buffer, address + starts.totals, sites),
      };
    });
  }

  load(states: readonly ChainState[]): void {
    states.forEach(({ spins, random }, chain) => {
      this.chains[chain].spins.set(spins);
      this.chains[chain].generator.set(random);
      this.calls.rebuild(this.chains[chain].address);
    });
  }

  save(): ChainState[] {
    return this.chains.map(({ spins, generator }) => ({
      spins: new Int8Array(spins),
      random: generator.slice(),
    }));
  }

  read(chain: number, out: Spins): void {
    out.set(this.chains[chain].spins);
  }

  setInverseTemperature(chain: number, beta: number): void {
    this.chains[chain].figures[0] = Math.min(beta, LARGEST_BETA);
    this.isHeated = true;
  }

  advance(steps: number): void {
    for (let step = 0; step < steps; step++) this.calls.sweep(this.chains[0].address, this.end);
  }

  measure(logProb: Float64Array, spinSums: Float64Array): void {
    const { step, fineStep } = this.numbers;
    const isInSteps =
      this.remainders === 'none' || (this.remainders === 'slight' && !this.isHeated);
    this.chains.forEach(({ figures, address }, chain) => {
      const remainder = isInSteps ? 0 : this.calls.levelRemainder(address);
      logProb[chain] = this.model.constant + (step * figures[1] + fineStep * remainder);
      spinSums[chain] = this.calls.spinSum(address);
    });
  }

  count(): void {
    for (const { address } of this.chains) this.calls.count(address);
  }

  takeCounts(chain: number, out: Uint32Array): void {
    const { counts } = this.chains[chain];
    for (let i = 0; i < counts.length; i++) out[i] += counts[i];
    counts.fill(0);
  }
}
