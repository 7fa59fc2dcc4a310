// The Langevin kernels on a pairwise model with integer weights: see assembly/index.ts. All
// that a chain caches is an integer, so nothing drifts and a reload changes nothing.
import type { ChainBatch, ChainState, Counters, Recorder, Spins } from '@cubewalk/core';
import {
  ACCEPTED,
  CELLS,
  DRAWS,
  FAN_OUT,
  GENERATOR,
  LEVEL,
  MAX_POINTS,
} from './assembly/layout.js';
import { code } from './wasm.generated.js';
import { flipRate, type LocalRule } from '../support/langevin-rule.js';
import { instantiate, layOut, roundUp } from '../support/wasm.js';
import type { IntegerModel } from '../support/weights.js';
import { cellTables, sharedRows } from './tables.js';

interface Calls {
  oneStageSteps(chain: number, steps: number, adjusted: boolean): void;
  twoStageSteps(chain: number, steps: number, adjusted: boolean): void;
  rebuild(chain: number, spins: number): void;
  closeTallies(chain: number): void;
  isAt(chain: number, spins: number): number;
  readSpins(chain: number, out: number): void;
}

/** Views of the parts that assembly/layout.ts describes. */
interface Chain {
  readonly address: number;
  readonly generator: Uint32Array;
  /** log p in units, and the sum of the spins. */
  readonly measures: Float64Array;
  readonly counters: Float64Array;
  readonly draws: Int32Array;
  readonly tree: Uint8Array;
  readonly tallies: Int32Array;
}

const MANY_SITES = 2 ** 14;
const STEPS_PER_CALL = 256;

export class IntegerLangevinBatch implements ChainBatch, Recorder {
  readonly recorder: Recorder = this;
  private readonly calls: Calls;
  private readonly chains: Chain[];
  private readonly spins: Int8Array;

  constructor(
    private readonly model: IntegerModel,
    private readonly rule: LocalRule,
    chains: number,
  ) {
    const sites = model.fields.length;
    const { weightScale, fieldBias, ...tables } = cellTables(model, rule);
    const isWide = tables.rates.length > 256;
    const isLarge = sites >= MANY_SITES;
    const leaf = isLarge ? FAN_OUT ** 2 : FAN_OUT;
    const leaves = Math.ceil(sites / leaf);
    let firstLeaf = FAN_OUT;
    while (firstLeaf < leaves) firstLeaf *= FAN_OUT;
    const { starts, size: chainSize } = layOut({
      header: CELLS,
      cells: (isWide ? 2 : 1) * leaf * leaves,
      tree: 8 * (firstLeaf + roundUp(leaves, FAN_OUT)),
      tallies: 4 * sites,
    });

    const { calls, views } = instantiate(
      code,
      {
        sites,
        unit: model.unit,
        noiseRate: flipRate(rule, 0),
        weightScale,
        fieldBias,
        isWide: Number(isWide),
        isLarge: Number(isLarge),
        firstLeaf,
        treeStart: starts.tree,
        talliesStart: starts.tallies,
      },
      {
        ...tables,
        ...sharedRows(model),
        flips: [Int32Array, 2 * sites + 1],
        remainders: [Float64Array, MAX_POINTS],
        nodes: [Int32Array, MAX_POINTS],
        spins: [Int8Array, sites],
        chains: [Uint8Array, chains * chainSize],
      },
    );
    this.calls = calls as Calls;
    this.spins = views.spins;
    const { buffer, byteOffset } = views.chains;
    this.chains = Array.from({ length: chains }, (_, chain) => {
      const address = byteOffset + chain * chainSize;
      return {
        address,
        generator: new Uint32Array(buffer, address + GENERATOR, 4),
        measures: new Float64Array(buffer, address + LEVEL, 2),
        counters: new Float64Array(buffer, address + ACCEPTED, 3),
        draws: new Int32Array(buffer, address + DRAWS, 1),
        tree: new Uint8Array(buffer, address + starts.tree, starts.tallies - starts.tree),
        tallies: new Int32Array(buffer, address + starts.tallies, sites),
      };
    });
  }

  load(states: readonly ChainState[]): void {
    states.forEach(({ spins, random }, chain) => {
      const { address, generator, tree } = this.chains[chain];
      generator.set(random);
      this.spins.set(spins);
      if (this.calls.isAt(address, this.spins.byteOffset)) return;
      this.calls.closeTallies(address);
      tree.fill(0);
      this.calls.rebuild(address, this.spins.byteOffset);
    });
  }

  save(): ChainState[] {
    return this.chains.map(({ generator }, chain) => {
      const spins = new Int8Array(this.spins.length);
      this.read(chain, spins);
      return { spins, random: generator.slice() };
    });
  }

  read(chain: number, out: Spins): void {
    this.calls.readSpins(this.chains[chain].address, this.spins.byteOffset);
    out.set(this.spins);
  }

  advance(steps: number): void {
    const { calls, rule } = this;
    // A call stays in the code with which it began, and the engine optimises only between calls.
    for (const { address } of this.chains) {
      for (let left = steps; left > 0; left -= STEPS_PER_CALL) {
        const now = Math.min(left, STEPS_PER_CALL);
        if (rule.stages === 1) calls.oneStageSteps(address, now, rule.adjusted);
        else calls.twoStageSteps(address, now, rule.adjusted);
      }
    }
  }

  takeCounters(chain: number): Counters {
    const { counters } = this.chains[chain];
    const [accepted, flips, squaredFlips] = counters;
    counters.fill(0);
    return this.rule.adjusted ? { accepted, flips, squaredFlips } : {};
  }

  measure(logProb: Float64Array, spinSum: Float64Array): void {
    const { constant, unit } = this.model;
    for (let chain = 0; chain < this.chains.length; chain++) {
      const { measures } = this.chains[chain];
      logProb[chain] = constant + unit * measures[0];
      spinSum[chain] = measures[1];
    }
  }

  count(): void {
    for (const { draws } of this.chains) draws[0]++;
  }

  takeCounts(chain: number, out: Uint32Array): void {
    const { address, tallies } = this.chains[chain];
    this.calls.closeTallies(address);
    for (let i = 0; i < tallies.length; i++) out[i] += tallies[i];
    tallies.fill(0);
  }
}
