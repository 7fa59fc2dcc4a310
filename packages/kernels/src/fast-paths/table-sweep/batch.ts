// The Gibbs sweep of a pairwise categorical model: see assembly/index.ts. Nothing is cached, so
// nothing can drift.
import type {
  ChainBatch,
  ChainState,
  PairTables,
  Recorder,
  Spins,
  StateSpace,
} from '@cubewalk/core';
import { FourGenerators } from '../support/four-generators.js';
import { alignedSize, instantiate } from '../support/wasm.js';
import { BETAS, GENERATORS, LANES, LEVELS, TALLIES, VALUES } from './assembly/layout.js';
import { largestDegree, sweepTables } from './tables.js';
import { code } from './wasm.generated.js';

interface Calls {
  sweep(group: number, isTempered: boolean): void;
  measure(group: number, maxSize: number): void;
  count(group: number): void;
}

/** Views of one group's parts, in each of which the lanes are interleaved. */
interface Group {
  readonly address: number;
  readonly generators: FourGenerators;
  readonly betas: Float64Array;
  readonly levels: Float64Array;
  readonly tallies: Int32Array;
  readonly values: Int8Array;
  readonly totals: Uint32Array;
}

export class TableSweepBatch implements ChainBatch, Recorder {
  readonly recorder: Recorder = this;
  private readonly calls: Calls;
  private readonly groups: Group[];
  /** Of the whole batch, so that a chain's path does not depend on who shares its group. */
  private isTempered = false;

  constructor(
    private readonly form: PairTables,
    private readonly space: StateSpace,
    private readonly chains: number,
  ) {
    const { dimension: sites, entries } = space;
    const totals = alignedSize(VALUES + LANES * sites);
    const size = alignedSize(totals + 4 * LANES * entries);
    const length = Math.ceil(chains / LANES);
    const { calls, views } = instantiate(
      code,
      { sites, totals },
      {
        ...sweepTables(form, space),
        tables: form.tables,
        termRows: [Int32Array, LANES * largestDegree(form)],
        groups: [Uint8Array, length * size],
      },
    );
    this.calls = calls as Calls;
    const { buffer, byteOffset } = views.groups;
    this.groups = Array.from({ length }, (_, k) => {
      const address = byteOffset + k * size;
      new Int8Array(buffer, address, totals).fill(-1, VALUES + LANES * sites);
      return {
        address,
        generators: new FourGenerators(buffer, address + GENERATORS),
        betas: new Float64Array(buffer, address + BETAS, LANES).fill(1),
        levels: new Float64Array(buffer, address + LEVELS, LANES),
        tallies: new Int32Array(buffer, address + TALLIES, LANES),
        values: new Int8Array(buffer, address + VALUES, LANES * sites),
        totals: new Uint32Array(buffer, address + totals, LANES * entries),
      };
    });
  }

  load(states: readonly ChainState[]): void {
    states.forEach(({ spins, random }, chain) => {
      const [{ values, generators }, lane] = this.placeOf(chain);
      for (let i = 0; i < spins.length; i++) values[LANES * i + lane] = spins[i];
      generators.load(lane, random);
    });
  }

  save(): ChainState[] {
    return Array.from({ length: this.chains }, (_, chain) => {
      const [{ generators }, lane] = this.placeOf(chain);
      const spins = new Int8Array(this.space.dimension);
      this.read(chain, spins);
      return { spins, random: generators.save(lane) };
    });
  }

  read(chain: number, out: Spins): void {
    const [{ values }, lane] = this.placeOf(chain);
    for (let i = 0; i < out.length; i++) out[i] = values[LANES * i + lane];
  }

  setInverseTemperature(chain: number, beta: number): void {
    const [{ betas }, lane] = this.placeOf(chain);
    this.isTempered = true;
    betas[lane] = Math.min(beta, Number.MAX_VALUE);
  }

  advance(steps: number): void {
    for (const { address } of this.groups)
      for (let step = 0; step < steps; step++) this.calls.sweep(address, this.isTempered);
  }

  measure(logProb: Float64Array, tallies: Float64Array): void {
    for (let chain = 0; chain < this.chains; chain++) {
      const [group, lane] = this.placeOf(chain);
      if (lane === 0) this.calls.measure(group.address, this.space.maxCardinality);
      logProb[chain] = this.form.constant + group.levels[lane];
      tallies[chain] = group.tallies[lane];
    }
  }

  count(): void {
    for (const { address } of this.groups) this.calls.count(address);
  }

  takeCounts(chain: number, out: Uint32Array): void {
    const [{ totals }, lane] = this.placeOf(chain);
    for (let entry = 0; entry < out.length; entry++) {
      out[entry] += totals[LANES * entry + lane];
      totals[LANES * entry + lane] = 0;
    }
  }

  private placeOf(chain: number): [Group, lane: number] {
    return [this.groups[Math.floor(chain / LANES)], chain % LANES];
  }
}
