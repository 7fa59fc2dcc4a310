// The Gibbs sweep of a sparse pairwise model, with one chain in each SIMD lane. A sweep sums each
// field afresh from the neighbours' spins, so nothing is cached and nothing can drift.
import type { ChainBatch, ChainState, Pairwise, Recorder, Spins } from '@cubewalk/core';
import { SPINS } from './assembly/group.js';
import { BLOCK, LANES, Loop, TERM_SIZE } from './assembly/layout.js';
import { code } from './wasm.generated.js';
import { instantiate } from '../support/wasm.js';
import { integerUnit, type IntegerUnit } from '../support/weights.js';
import { Group } from './group.js';
import {
  entryCount,
  fillRows,
  packedWords,
  packRows,
  packSigns,
  signWords,
  SMALLEST_STEP,
} from './tables.js';
import { levelFormat } from './terms.js';
import { Thresholds, type TableCalls } from './thresholds.js';
import { visitOrder } from './visit-order.js';

interface Calls extends TableCalls {
  sweep(group: number, chains: number, loop: Loop): void;
  tabulateLevels(): void;
  measureLevels(group: number): void;
  countDowns(group: number): void;
  tally(group: number, recent: number): void;
  carry(recent: number, totals: number): void;
}

const LARGEST_BYTE_FIELD = 127;

/** The unit of which the weights are integers, where every local field then fits in a byte. */
export function byteUnit(model: Pairwise): IntegerUnit | undefined {
  const integer = integerUnit(model);
  return integer && integer.reach <= LARGEST_BYTE_FIELD && integer.unit >= SMALLEST_STEP
    ? integer
    : undefined;
}

export class LaneSweepBatch implements ChainBatch, Recorder {
  readonly recorder: Recorder = this;
  private readonly calls: Calls;
  private readonly groups: Group[];
  private readonly unit: number;
  private readonly thresholds: Thresholds;
  /** Until it is called, `shortRows` takes no real memory. Many runs never need it. */
  private packShortRows?: () => void;
  private isHeated = false;

  constructor(
    private readonly model: Pairwise,
    private readonly chains: number,
  ) {
    const { unit, reach } = byteUnit(model) ?? {};
    this.unit = unit ?? 1;
    const order = visitOrder(model);
    const [sites, entries] = [order.length, entryCount(model)];
    const places = new Int32Array(sites);
    for (let place = 0; place < sites; place++) places[order[place]] = place;
    const levels = levelFormat(model, unit);
    const hasPatterns = !unit && entries === 4 * sites;
    const signs = unit && signWords(model, unit);
    const groupSize = Group.size(sites);
    const groups = Math.ceil(chains / LANES);
    // The tables are filled where they lie, since a large model's would leave much garbage.
    const { calls, views } = instantiate(
      code,
      { sites, unit: this.unit, hasSignRows: signs ? 1 : 0, ...levels },
      {
        rowEnds: [Int32Array, sites],
        neighbours: [Int32Array, entries],
        couplings: [Float64Array, entries],
        fields: [Float64Array, sites],
        shortRows: [Int32Array, packedWords(sites, entries)],
        byteRows: [Int32Array, unit && !signs ? packedWords(sites, entries) : 0],
        signRows: [Int32Array, signs ?? 0],
        signStarts: [Int32Array, signs ? sites : 0],
        terms: [Uint8Array, 4 * TERM_SIZE * levels.quartets],
        isCentre: [Uint8Array, levels.quartets && sites],
        noise: [Int16Array, BLOCK * LANES],
        fieldThresholds: [Uint8Array, 32],
        patternThresholds: [Uint8Array, hasPatterns ? 32 * sites : 0],
        levelTables: [Uint8Array, 16 * levels.quartets * levels.levelBytes],
        groups: [Uint8Array, groups * groupSize],
      },
    );
    fillRows(views, model, { order, places }, unit);
    if (signs) packSigns(views.signRows, views.signStarts, views, views.groups.byteOffset + SPINS);
    else if (unit) packRows(views.byteRows, views, 8, unit);
    this.packShortRows = () => packRows(views.shortRows, views, 16, unit);
    this.calls = calls as Calls;
    this.calls.tabulateLevels();
    this.thresholds = new Thresholds(this.calls, reach, hasPatterns);
    const { buffer, byteOffset } = views.groups;
    this.groups = Array.from({ length: groups }, (_, k) => {
      const lanes = Math.min(LANES, chains - k * LANES);
      return new Group(buffer, byteOffset + k * groupSize, lanes, places);
    });
  }

  load(states: readonly ChainState[]): void {
    states.forEach((state, chain) => this.groupOf(chain).load(chain % LANES, state));
  }

  save(): ChainState[] {
    return Array.from({ length: this.chains }, (_, chain) =>
      this.groupOf(chain).save(chain % LANES),
    );
  }

  read(chain: number, out: Spins): void {
    this.groupOf(chain).read(chain % LANES, out);
  }

  setInverseTemperature(chain: number, beta: number): void {
    this.groupOf(chain).betas[chain % LANES] = Math.min(beta, Number.MAX_VALUE);
    this.isHeated = true;
  }

  advance(steps: number): void {
    for (const group of this.groups) {
      // Where no temperature was ever set, this one will last.
      const loop = this.thresholds.loopFor(group.betas, this.isHeated ? steps : Infinity);
      if (loop === Loop.Bounds) {
        this.packShortRows?.();
        this.packShortRows = undefined;
      }
      for (let step = 0; step < steps; step++) {
        this.calls.sweep(group.address, group.chains, loop);
      }
      group.hasLevels &&= loop === Loop.Fields;
    }
  }

  measure(logProb: Float64Array, spinSum: Float64Array): void {
    const { constant, fields } = this.model;
    const { unit } = this;
    let chain = 0;
    for (const group of this.groups) {
      if (!group.hasLevels) this.calls.measureLevels(group.address);
      group.hasLevels = true;
      this.calls.countDowns(group.address);
      for (let lane = 0; lane < group.chains; lane++, chain++) {
        logProb[chain] = constant + unit * group.levels[lane];
        spinSum[chain] = fields.length - 2 * group.downs[lane];
      }
    }
  }

  count(): void {
    for (const group of this.groups) {
      const { address, recent, totals } = group;
      this.calls.tally(address, recent.byteOffset);
      if (group.noteDraw()) this.calls.carry(recent.byteOffset, totals.byteOffset);
    }
  }

  takeCounts(chain: number, out: Uint32Array): void {
    this.groupOf(chain).takeCounts(chain % LANES, out);
  }

  private groupOf(chain: number): Group {
    return this.groups[Math.floor(chain / LANES)];
  }
}
