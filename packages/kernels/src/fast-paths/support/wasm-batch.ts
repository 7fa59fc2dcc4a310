import type { ChainBatch, ChainState, Recorder, Spins } from '@cubewalk/core';

/** Views of one chain's parts in a module's memory. */
export interface ChainViews {
  readonly address: number;
  readonly generator: Uint32Array;
  readonly spins: Int8Array | Int32Array;
  /** By site: the counted draws with it at +1. */
  readonly counts: Uint32Array;
}

export interface CountingCalls {
  count(chain: number): void;
}

/** A batch whose module keeps each chain's spins and counts as plain arrays. */
export abstract class WasmBatch<Chain extends ChainViews, Calls extends CountingCalls>
  implements ChainBatch, Recorder
{
  readonly recorder: Recorder = this;
  protected abstract readonly calls: Calls;
  protected abstract readonly chains: readonly Chain[];

  abstract advance(steps: number): void;
  abstract measure(logProb: Float64Array, spinSums: Float64Array): void;
  /** Works out every cache from the spins. */
  protected abstract rebuild(): void;

  load(states: readonly ChainState[]): void {
    states.forEach(({ spins, random }, chain) => {
      this.chains[chain].spins.set(spins);
      this.chains[chain].generator.set(random);
    });
    this.rebuild();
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

  count(): void {
    for (const { address } of this.chains) this.calls.count(address);
  }

  takeCounts(chain: number, out: Uint32Array): void {
    const { counts } = this.chains[chain];
    for (let i = 0; i < counts.length; i++) out[i] += counts[i];
    counts.fill(0);
  }
}
