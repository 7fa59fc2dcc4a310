// Cluster moves where all edges have one weight: see assembly/index.ts. Nothing is cached, so
// nothing can drift.
import type { ChainBatch, ChainState, Recorder, Spins } from '@cubewalk/core';
import { alignedSize, instantiate, roundUp } from '../support/wasm.js';
import { COINS_PER_TOSS, GENERATOR, PADDING, VALUES } from './assembly/layout.js';
import { edgeStrips, neighbourRows, turnedFields, type EvenModel } from './tables.js';
import { code } from './wasm.generated.js';

interface Calls {
  tabulate(closedChance: number): void;
  wolff(chain: number, clusters: number): void;
  swendsenWang(chain: number): void;
  satisfiedEdges(chain: number): number;
  fieldSum(chain: number): number;
  tally(chain: number): number;
  count(chain: number): void;
}

export type Step = (calls: Calls, chain: number) => void;

interface Chain {
  readonly address: number;
  readonly generator: Uint32Array;
  readonly values: Int8Array;
  readonly counts: Uint32Array;
}

/** A step drops the coins that it has not used, so a small model tosses few at a time. */
const COINS = { perQuartet: 1 / 8, most: 512 };

export class ClusterBatch implements ChainBatch, Recorder {
  readonly recorder: Recorder = this;
  private readonly calls: Calls;
  private readonly chains: Chain[];

  constructor(
    private readonly model: EvenModel,
    private readonly step: Step,
    chains: number,
  ) {
    const { bonds, quartets, weight } = model;
    const { dimension: sites, entries, maxCardinality, isCategorical } = bonds.space;
    const wanted = Math.min(COINS.perQuartet * quartets * sites, COINS.most);
    const coinCount = roundUp(Math.max(wanted, quartets), COINS_PER_TOSS);
    const totals = alignedSize(VALUES + sites + PADDING);
    const size = alignedSize(totals + 4 * (entries + PADDING));
    const strips = edgeStrips(model);
    const { calls, views } = instantiate(
      code,
      {
        ...{ sites, quartets, coinCount, totals, valueCount: maxCardinality },
        stripCount: strips.length / 3,
        isCategorical: Number(isCategorical),
        hasFields: Number(bonds.fields !== undefined),
      },
      {
        rows: neighbourRows(model),
        strips,
        fields: turnedFields(model),
        turns: [Uint8Array, sites + PADDING],
        coins: [Uint8Array, coinCount],
        candidates: [Int32Array, 4 * (coinCount + 1)],
        members: [Int32Array, sites + 1],
        chains: [Uint8Array, chains * size],
      },
    );
    views.turns.set(model.turns);
    this.calls = calls as Calls;
    this.calls.tabulate(Math.exp(-weight));
    const { buffer, byteOffset } = views.chains;
    this.chains = Array.from({ length: chains }, (_, chain) => {
      const address = byteOffset + chain * size;
      return {
        address,
        generator: new Uint32Array(buffer, address + GENERATOR, 4),
        values: new Int8Array(buffer, address + VALUES, sites),
        counts: new Uint32Array(buffer, address + totals, entries),
      };
    });
  }

  load(states: readonly ChainState[]): void {
    const { bonds, turns } = this.model;
    states.forEach(({ spins, random }, chain) => {
      const { values, generator } = this.chains[chain];
      generator.set(random);
      if (bonds.space.isCategorical) values.set(spins);
      else for (let i = 0; i < spins.length; i++) values[i] = ((spins[i] + 1) >> 1) ^ turns[i];
    });
  }

  save(): ChainState[] {
    return this.chains.map(({ values, generator }, chain) => {
      const spins = new Int8Array(values.length);
      this.read(chain, spins);
      return { spins, random: generator.slice() };
    });
  }

  read(chain: number, out: Spins): void {
    const { bonds, turns } = this.model;
    const { values } = this.chains[chain];
    if (bonds.space.isCategorical) out.set(values);
    else for (let i = 0; i < out.length; i++) out[i] = 2 * (values[i] ^ turns[i]) - 1;
  }

  advance(steps: number): void {
    for (const { address } of this.chains)
      for (let step = 0; step < steps; step++) this.step(this.calls, address);
  }

  measure(logProb: Float64Array, tallies: Float64Array): void {
    const { calls, chains } = this;
    const { bonds, weight } = this.model;
    for (let chain = 0; chain < chains.length; chain++) {
      const { address } = chains[chain];
      const ofFields = bonds.fields ? calls.fieldSum(address) : 0;
      logProb[chain] = bonds.constant + weight * calls.satisfiedEdges(address) + ofFields;
      tallies[chain] = calls.tally(address);
    }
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
