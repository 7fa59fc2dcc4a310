// The Gibbs sweep of a factor graph: see assembly/index.ts.
import {
  stateSpace,
  type ChainBatch,
  type ChainState,
  type FactorGraph,
  type Recorder,
  type ScreeningRecorder,
  type Spins,
  type StateSpace,
  type Target,
} from '@cubewalk/core';
import { FourGenerators } from '../support/four-generators.js';
import { instantiate } from '../support/wasm.js';
import { BETAS, COUNTED, GENERATORS, LANES, LEVELS, TALLIES, VALUES } from './assembly/layout.js';
import { factorTables, groupLayout } from './tables.js';
import { code } from './wasm.generated.js';

type Calls = Record<'rebuild' | 'sweep' | 'measure' | 'count', (group: number) => void>;

/** Views of one group's parts, in each of which the lanes are interleaved. */
interface Group {
  readonly address: number;
  readonly generators: FourGenerators;
  readonly betas: Float64Array;
  readonly levels: Float64Array;
  readonly tallies: Int32Array;
  readonly counted: Int32Array;
  readonly values: Int32Array;
  readonly totals: Uint32Array;
}

export class FactorSweepBatch implements ChainBatch, Recorder {
  readonly recorder: Recorder = this;
  readonly screeningRecorder?: ScreeningRecorder;
  private readonly space: StateSpace;
  private readonly calls: Calls;
  private readonly groups: Group[];

  constructor(
    target: Target,
    graph: FactorGraph,
    private readonly chains: number,
  ) {
    const space = (this.space = stateSpace(target));
    const { size, ...starts } = groupLayout(graph, space);
    const tables = factorTables(graph, space);
    const length = Math.ceil(chains / LANES);
    const { calls, views } = instantiate(
      code,
      {
        ...starts,
        sites: space.dimension,
        factors: tables.firstCells.length,
        maxSize: space.isCategorical ? space.maxCardinality : 0,
        rowBytes: tables.rows.length,
      },
      { ...tables, groups: [Uint8Array, length * size] },
    );
    this.calls = calls as Calls;
    const { buffer, byteOffset } = views.groups;
    this.groups = Array.from({ length }, (_, k) => {
      const address = byteOffset + k * size;
      return {
        address,
        generators: new FourGenerators(buffer, address + GENERATORS),
        betas: new Float64Array(buffer, address + BETAS, LANES).fill(1),
        levels: new Float64Array(buffer, address + LEVELS, 2 * LANES),
        tallies: new Int32Array(buffer, address + TALLIES, LANES),
        counted: new Int32Array(buffer, address + COUNTED, LANES),
        values: new Int32Array(buffer, address + VALUES, LANES * space.dimension),
        totals: new Uint32Array(buffer, address + starts.totals, LANES * space.entries),
      };
    });
    if (target.isFeasible && graph.barred) {
      this.screeningRecorder = {
        isFeasible: target.isFeasible,
        measure: (logProb, tallies) => this.measure(logProb, tallies),
        screen: (feasible) => this.screen(feasible),
        count: () => this.countWhere((barred) => barred === 0),
        takeCounts: (chain, out) => this.takeCounts(chain, out),
      };
    }
  }

  load(states: readonly ChainState[]): void {
    states.forEach(({ random }, chain) =>
      this.groupOf(chain).generators.load(chain % LANES, random),
    );
    this.moveTo((chain) => states[chain].spins);
  }

  /** Gives each chain a state, and leaves its generator. */
  moveTo(stateOf: (chain: number) => Spins): void {
    for (let chain = 0; chain < this.chains; chain++) {
      const [{ values }, x] = [this.groupOf(chain), stateOf(chain)];
      // A spin at −1 has the value 0.
      for (let i = 0, at = chain % LANES; i < x.length; i++, at += LANES)
        values[at] = x[i] & ~(x[i] >> 7);
    }
    for (const { address } of this.groups) this.calls.rebuild(address);
  }

  save(): ChainState[] {
    return Array.from({ length: this.chains }, (_, chain) => {
      const spins = new Int8Array(this.space.dimension);
      this.read(chain, spins);
      return { spins, random: this.groupOf(chain).generators.save(chain % LANES) };
    });
  }

  read(chain: number, out: Spins): void {
    const { values } = this.groupOf(chain);
    const shift = this.space.isCategorical ? 0 : 1;
    for (let i = 0, at = chain % LANES; i < out.length; i++, at += LANES)
      out[i] = (values[at] << shift) - shift;
  }

  setInverseTemperature(chain: number, beta: number): void {
    this.groupOf(chain).betas[chain % LANES] = Math.min(beta, Number.MAX_VALUE);
  }

  advance(steps: number): void {
    for (const { address } of this.groups)
      for (let step = 0; step < steps; step++) this.calls.sweep(address);
  }

  measure(logProb: Float64Array, tallies: Float64Array): void {
    for (const { address } of this.groups) this.calls.measure(address);
    for (let chain = 0; chain < this.chains; chain++) {
      const group = this.groupOf(chain);
      logProb[chain] = group.levels[2 * (chain % LANES)];
      tallies[chain] = group.tallies[chain % LANES];
    }
  }

  count(): void {
    this.countWhere(() => true);
  }

  takeCounts(chain: number, out: Uint32Array): void {
    const { totals } = this.groupOf(chain);
    for (let entry = 0, at = chain % LANES; entry < out.length; entry++, at += LANES) {
      out[entry] += totals[at];
      totals[at] = 0;
    }
  }

  private screen(feasible: Uint8Array): void {
    for (let chain = 0; chain < this.chains; chain++)
      feasible[chain] = Number(this.groupOf(chain).levels[2 * (chain % LANES) + 1] === 0);
  }

  private countWhere(counts: (barredCells: number) => boolean): void {
    for (const { address, levels, counted } of this.groups) {
      for (let lane = 0; lane < LANES; lane++) counted[lane] = Number(counts(levels[2 * lane + 1]));
      this.calls.count(address);
    }
  }

  private groupOf(chain: number): Group {
    return this.groups[Math.floor(chain / LANES)];
  }
}
