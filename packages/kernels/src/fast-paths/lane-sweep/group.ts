import type { ChainState, Spins } from '@cubewalk/core';
import { alignedSize } from '../support/wasm.js';
import { BETAS, DOWNS, evenFirst, GENERATORS, LEVELS, SPINS } from './assembly/group.js';
import { LANES } from './assembly/layout.js';

/** Loops that take four sites at a time may reach so far past the last. */
const PADDING = 4 * LANES;
const FULL_BYTE = 255;

/** Up to 16 chains, one a lane: views of the parts that assembly/group.ts describes. */
export class Group {
  readonly betas: Float64Array;
  readonly levels: Float64Array;
  readonly downs: Int32Array;
  /** Draws at −1, by site and lane: the latest in bytes, and the earlier ones in words. */
  readonly recent: Uint8Array;
  readonly totals: Uint32Array;
  /** `levels` holds log p of the present spins. */
  hasLevels = false;
  private draws = 0;
  /** By lane, `draws` when its counts were last taken. Likewise when the bytes were last empty, and carried. */
  private readonly takenAt: Float64Array;
  private emptiedAt = 0;
  private carriedAt = 0;
  private readonly generators: Uint32Array;
  private readonly spins: Int8Array;

  static size(sites: number): number {
    return alignedSize(SPINS + 6 * LANES * sites + 2 * PADDING);
  }

  constructor(
    buffer: ArrayBufferLike,
    readonly address: number,
    readonly chains: number,
    /** Where each site lies. */
    private readonly places: Int32Array,
  ) {
    const cells = LANES * places.length;
    this.takenAt = new Float64Array(chains);
    this.generators = new Uint32Array(buffer, address + GENERATORS, 4 * LANES);
    this.betas = new Float64Array(buffer, address + BETAS, chains).fill(1);
    this.levels = new Float64Array(buffer, address + LEVELS, chains);
    this.downs = new Int32Array(buffer, address + DOWNS, chains);
    this.spins = new Int8Array(buffer, address + SPINS, cells);
    this.recent = new Uint8Array(buffer, this.spins.byteOffset + cells + PADDING, cells);
    this.totals = new Uint32Array(buffer, this.recent.byteOffset + cells + PADDING, cells);
  }

  load(lane: number, state: ChainState): void {
    const { spins, places } = this;
    for (let i = 0; i < places.length; i++) spins[places[i] * LANES + lane] = state.spins[i] >> 1;
    for (let k = 0; k < 4; k++) this.generators[generatorWord(lane, k)] = state.random[k];
    this.hasLevels = false;
  }

  save(lane: number): ChainState {
    const spins = new Int8Array(this.places.length);
    this.read(lane, spins);
    const random = new Uint32Array(4).map((_, k) => this.generators[generatorWord(lane, k)]);
    return { spins, random };
  }

  read(lane: number, out: Spins): void {
    const { spins, places } = this;
    for (let i = 0; i < places.length; i++) out[i] = spins[places[i] * LANES + lane] | 1;
  }

  /** Says whether the bytes must now be carried into the words. */
  noteDraw(): boolean {
    if (++this.draws - this.emptiedAt < FULL_BYTE) return false;
    this.emptiedAt = this.carriedAt = this.draws;
    return true;
  }

  /** Adds how many of the lane's draws had each site at +1, and forgets them. */
  takeCounts(lane: number, out: Uint32Array): void {
    const { recent, totals, places, takenAt } = this;
    const draws = this.draws - takenAt[lane];
    // A large model's counts are taken before any carry, so its words never take real memory.
    const hasTotals = this.carriedAt > takenAt[lane];
    for (let i = 0; i < places.length; i++) {
      const cell = places[i] * LANES + lane;
      out[i] += draws - recent[cell] - (hasTotals ? totals[cell] : 0);
      recent[cell] = 0;
      if (hasTotals) totals[cell] = 0;
    }
    takenAt[lane] = this.draws;
    this.emptiedAt = Math.max(this.emptiedAt, Math.min(...takenAt));
  }
}

function generatorWord(lane: number, word: number): number {
  return word * LANES + evenFirst(lane);
}
