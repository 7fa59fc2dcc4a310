// The Gibbs sweep of a sparse pairwise model, with one chain in each SIMD lane. A sweep sums each
// field afresh from the neighbours' spins, so nothing is cached and nothing can drift.
import type { ChainBatch, ChainState, Pairwise, Recorder, Spins } from '@cubewalk/core';
import { BLOCK, LANES, Loop } from './assembly/layout.js';
import { code } from './wasm.generated.js';
import { instantiate } from '../support/wasm.js';
import { integerModel, type IntegerModel } from '../support/weights.js';
import { Group } from './group.js';
import { packRows, rowsOf, SMALLEST_STEP } from './tables.js';
import { termsOf } from './terms.js';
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

const FULL_BYTE = 255;
const LARGEST_BYTE_FIELD = 127;

/** The model in integer units, where every local field then fits in a byte. */
export function byteModel(model: Pairwise): IntegerModel | undefined {
  const integer = integerModel(model);
  return integer && integer.reach <= LARGEST_BYTE_FIELD && integer.unit >= SMALLEST_STEP
    ? integer
    : undefined;
}

export class LaneSweepBatch implements ChainBatch, Recorder {
  readonly recorder: Recorder = this;
  private readonly calls: Calls;
  private readonly groups: Group[];
  private readonly integer?: IntegerModel;
  private readonly thresholds: Thresholds;
  private draws = 0;
  private readonly drawsTaken: Float64Array;

  constructor(
    private readonly model: Pairwise,
    chains: number,
  ) {
    const integer = (this.integer = byteModel(model));
    const order = visitOrder(model);
    const places = new Int32Array(order.length);
    order.forEach((site, place) => (places[site] = place));
    const rows = rowsOf(integer ?? model, order, places);
    const { terms, ...levels } = termsOf(rows, integer !== undefined);
    const hasPatterns = !integer && rows.couplings.length === 4 * order.length;
    const groupSize = Group.size(order.length);
    const groups = Math.ceil(chains / LANES);
    const { calls, views } = instantiate(
      code,
      { sites: order.length, unit: integer?.unit ?? 1, ...levels },
      {
        ...rows,
        shortRows: packRows(rows, 16, integer?.unit),
        byteRows: integer ? packRows(rows, 8, integer.unit) : [Int32Array, 0],
        terms,
        noise: [Int16Array, BLOCK * LANES],
        fieldThresholds: [Uint8Array, 32],
        patternThresholds: [Uint8Array, hasPatterns ? 32 * order.length : 0],
        levelTables: [Uint8Array, 16 * levels.quartets * levels.levelBytes],
        groups: [Uint8Array, groups * groupSize],
      },
    );
    this.calls = calls as Calls;
    this.calls.tabulateLevels();
    this.thresholds = new Thresholds(this.calls, integer?.reach, hasPatterns);
    const { buffer, byteOffset } = views.groups;
    this.groups = Array.from({ length: groups }, (_, k) => {
      const lanes = Math.min(LANES, chains - k * LANES);
      return new Group(buffer, byteOffset + k * groupSize, lanes, places);
    });
    this.drawsTaken = new Float64Array(chains);
  }

  load(states: readonly ChainState[]): void {
    states.forEach((state, chain) => this.groupOf(chain).load(chain % LANES, state));
  }

  save(): ChainState[] {
    return Array.from(this.drawsTaken, (_, chain) => this.groupOf(chain).save(chain % LANES));
  }

  read(chain: number, out: Spins): void {
    this.groupOf(chain).read(chain % LANES, out);
  }

  setInverseTemperature(chain: number, beta: number): void {
    this.groupOf(chain).betas[chain % LANES] = Math.min(beta, Number.MAX_VALUE);
  }

  advance(steps: number): void {
    for (const group of this.groups) {
      const loop = this.thresholds.loopFor(group.betas, steps);
      for (let step = 0; step < steps; step++) {
        this.calls.sweep(group.address, group.chains, loop);
      }
      group.hasLevels &&= loop === Loop.Fields;
    }
  }

  measure(logProb: Float64Array, spinSum: Float64Array): void {
    const { constant, fields } = this.model;
    const unit = this.integer?.unit ?? 1;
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
    const isFull = ++this.draws % FULL_BYTE === 0;
    for (const { address, recent, totals } of this.groups) {
      this.calls.tally(address, recent.byteOffset);
      if (isFull) this.calls.carry(recent.byteOffset, totals.byteOffset);
    }
  }

  takeCounts(chain: number, out: Uint32Array): void {
    this.groupOf(chain).takeCounts(chain % LANES, this.draws - this.drawsTaken[chain], out);
    this.drawsTaken[chain] = this.draws;
  }

  private groupOf(chain: number): Group {
    return this.groups[Math.floor(chain / LANES)];
  }
}
