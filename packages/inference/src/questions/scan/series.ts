// The draws of all chains at one temperature, as sums over blocks of consecutive draws. Neighbouring
// blocks merge as the run grows, so its memory does not.
import { summarize, type Summary } from '@cubewalk/analysis/chains';
import {
  ABS_M,
  addState,
  ENERGY,
  ENERGY_2,
  named,
  observablesOf,
  OWN,
  WEIGHT,
  type Estimates,
  type Scales,
} from './thermodynamics.js';

/** Of all chains together, at most: enough for their means to show R-hat and the ESS. */
const BLOCKS = 4096;
const MIN_PER_CHAIN = 32;
/** The jackknife joins them into so many. */
const JACKKNIFE_BLOCKS = 64;

const SMALLEST_ESS = 400;
/** A lower R-hat that is no mere noise shows as a small ESS. */
const CLEAR_RHAT = 1.05;
/** The error of a mean rests on how often the quantity changed. */
const FEWEST_CHANGES = 100;

export interface Doubt {
  readonly kind: 'empty' | 'infeasible' | 'disagree' | 'short' | 'still';
  readonly finding: string;
}

export class Series {
  /** Of all chains together, and of those the infeasible ones. */
  private offered = 0;
  private dropped = 0;
  private blockSize = 1;
  private baseEnergy?: number;
  private readonly blocks: Float64Array[][];
  private readonly capacity: number;
  /** These go by quantity: the energy, and then the user's. */
  private readonly latest: Float64Array[];
  private readonly changes: Float64Array;

  constructor(
    private readonly scales: Omit<Scales, 'baseEnergy'>,
    chains: number,
    private readonly own: readonly string[],
  ) {
    this.blocks = Array.from({ length: chains }, () => []);
    this.capacity = Math.max(MIN_PER_CHAIN, 2 * Math.floor(BLOCKS / chains / 2));
    this.latest = this.blocks.map(() => new Float64Array(1 + own.length));
    this.changes = new Float64Array(1 + own.length);
  }

  /** The feasible ones, of all chains together. */
  get draws(): number {
    return this.offered - this.dropped;
  }

  addInfeasible(): void {
    this.offered++;
    this.dropped++;
  }

  /** The user's observables are at `own[k][draw]`. */
  add(
    chain: number,
    energy: number,
    magnetization: number,
    own: readonly Float64Array[],
    draw: number,
  ): void {
    const [latest, { changes }] = [this.latest[chain], this];
    const isLater = this.blocks[chain].length > 0;
    const sums = this.openBlock(chain);
    this.offered++;
    addState(sums, 1, energy - (this.baseEnergy ??= energy), magnetization);
    // Equal energies can differ in the rounding of their sums.
    if (isLater && Math.abs(energy - latest[0]) > 1e-12 * Math.abs(energy)) changes[0]++;
    latest[0] = energy;
    for (let k = 0; k < this.own.length; k++) {
      const value = own[k][draw];
      sums[OWN + k] += value;
      if (isLater && value !== latest[1 + k]) changes[1 + k]++;
      latest[1 + k] = value;
    }
  }

  private openBlock(chain: number): Float64Array {
    const blocks = this.blocks[chain];
    const last = blocks[blocks.length - 1];
    if (last && last[WEIGHT] < this.blockSize) return last;
    if (blocks.length === this.capacity) {
      this.blockSize *= 2;
      this.blocks.forEach((own, k) => {
        const pairs = Array.from({ length: Math.ceil(own.length / 2) }, (_, pair) => 2 * pair);
        this.blocks[k] = pairs.map((first) => this.total(own.slice(first, first + 2)));
      });
    }
    const block = this.total([]);
    this.blocks[chain].push(block);
    return block;
  }

  private total(blocks: readonly Float64Array[]): Float64Array {
    const sums = new Float64Array(OWN + this.own.length);
    for (const block of blocks) for (let k = 0; k < sums.length; k++) sums[k] += block[k];
    return sums;
  }

  /** With the jackknife's errors: each observable is worked out again with one block left out. */
  estimates(): Estimates {
    const scales = { ...this.scales, baseEnergy: this.baseEnergy ?? 0 };
    const fine = this.blocks.flat();
    const count = Math.min(JACKKNIFE_BLOCKS, fine.length);
    const start = (block: number): number => Math.round((block * fine.length) / count);
    const blocks = Array.from({ length: count }, (_, block) =>
      this.total(fine.slice(start(block), start(block + 1))),
    );
    const means = observablesOf(this.total(blocks), scales);
    const without = blocks.map((_, block) =>
      observablesOf(this.total(blocks.toSpliced(block, 1)), scales),
    );
    const errors = means.map((_, k) => {
      const centre = without.reduce((sum, values) => sum + values[k], 0) / count;
      const squares = without.reduce((sum, values) => sum + (values[k] - centre) ** 2, 0);
      return Math.sqrt(((count - 1) / count) * squares);
    });
    // What never varied has no error bar, rather than one of 0.
    const isBlank = (error: number, k: number): boolean => error <= 1e-14 * Math.abs(means[k]);
    return named(
      this.own,
      means,
      errors.map((error, k) => (isBlank(error, k) ? NaN : error)),
    );
  }

  /** The gravest reason not to trust the estimates. */
  doubt(): Doubt | undefined {
    const { offered, draws, changes } = this;
    if (offered === 0)
      return { kind: 'empty', finding: 'No draw was made, so there is no estimate.' };
    const starved = this.blocks.filter(({ length }) => length < MIN_PER_CHAIN / 2).length;
    if (starved > 0 && draws < offered / 2) {
      const finding = `${starved} of ${this.blocks.length} chains have next to no draws that meet all hard constraints.`;
      return { kind: 'infeasible', finding };
    }
    if (starved > 0 || draws < SMALLEST_ESS)
      return { kind: 'short', finding: `${draws} draws cannot show convergence.` };

    const ownNames = this.own.map((name) => `"${name}"`);
    const summaries: [string, Summary][] = [
      ['the energy', this.summary(ENERGY)],
      ['the squared energy', this.summary(ENERGY_2)],
      ['the magnetisation', this.summary(ABS_M)],
      ...ownNames.map((name, k): [string, Summary] => [name, this.summary(OWN + k)]),
    ];
    for (const [name, { rhat }] of summaries) {
      if (rhat === null || rhat <= CLEAR_RHAT) continue;
      const sign =
        rhat === Infinity
          ? `${name} is frozen at different values`
          : `R-hat of ${name} is ${rhat.toFixed(2)}`;
      return { kind: 'disagree', finding: `The chains disagree: ${sign}.` };
    }
    for (const [name, { essBulk }] of summaries) {
      if (essBulk === null || essBulk >= SMALLEST_ESS) continue;
      const finding = `Too few effective draws: ${Math.floor(essBulk)} for ${name}, where ${SMALLEST_ESS} are needed.`;
      return { kind: 'short', finding };
    }
    const still = ['the energy', ...ownNames].flatMap((name, k) =>
      changes[k] < FEWEST_CHANGES ? `${name} changed in ${changes[k]}` : [],
    );
    if (still.length === 0) return undefined;
    const finding = `Of ${draws} draws, ${still.join(' and ')}: too few for an error bar.`;
    return { kind: 'still', finding };
  }

  private summary(place: number): Summary {
    const isFull = (block: Float64Array): boolean => block[WEIGHT] === this.blockSize;
    return summarize(
      this.blocks.map((blocks) => blocks.filter(isFull).map((block) => block[place])),
    );
  }
}
