// All that differs between spins and categorical variables, for code that serves both.
import type { ModelTraits, Spins } from '../contracts/target.js';
import type { Random } from '../math/random.js';
import { spinSum, stateAt, stateIndex } from './spins.js';

/** A model's states. A site's _value_ is an index from 0: for a spin, 0 is −1 and 1 is +1. */
export interface StateSpace {
  readonly dimension: number;
  readonly isCategorical: boolean;
  /** The entries of a score or of the marginals: one per spin, or one per value of each site. */
  readonly entries: number;
  /** The number of states, which may be infinite as a double, and its log. */
  readonly size: number;
  readonly logSize: number;
  readonly maxCardinality: number;
  cardinality(site: number): number;
  /** The first of the site's entries. */
  offset(site: number): number;
  valueAt(x: Spins, site: number): number;
  /** What a state holds for a value. */
  encode(value: number): number;
  contains(x: ArrayLike<number>): boolean;
  uniform(random: Random): Spins;
  /** States are numbered with site 0 changing fastest. */
  stateAt(index: number, out: Spins): Spins;
  indexOf(x: Spins): number;
  /** Adds 1 to the entry of each spin at +1, or of each site's value. */
  count(x: Spins, counts: Uint32Array): void;
  /** The integer behind the magnetisation: the spins' sum, or how often the commonest value occurs. */
  tally(x: Spins): number;
  /** The mean spin, or Potts's order parameter (q · the commonest value's share − 1) / (q − 1). */
  magnetization(tally: number): number;
  /** Of a packed draw, in bytes. */
  readonly packedSize: number;
  /** Writes `x` as draw number `draw` of `packed`, which must hold zeros there. */
  pack(x: Spins, packed: Uint8Array, draw: number): void;
  unpack(packed: Uint8Array, draw: number, out: Spins): Spins;
}

const categoricalSpaces = new WeakMap<object, StateSpace>();

export function stateSpace(model: Pick<ModelTraits, 'dimension' | 'cardinalities'>): StateSpace {
  const { dimension, cardinalities } = model;
  if (!cardinalities) return new SpinSpace(dimension);
  const space = categoricalSpaces.get(cardinalities) ?? new CategoricalSpace(cardinalities);
  categoricalSpaces.set(cardinalities, space);
  return space;
}

/** Each site's values in reverse, which flips a spin. */
export function mirrored(space: StateSpace, x: Spins): Spins {
  return x.map((_, i) => space.encode(space.cardinality(i) - 1 - space.valueAt(x, i)));
}

class SpinSpace implements StateSpace {
  readonly isCategorical = false;
  readonly maxCardinality = 2;
  readonly entries: number;
  readonly size: number;
  readonly logSize: number;
  /** Site i is bit i % 8 of byte ⌊i / 8⌋, set for +1. */
  readonly packedSize: number;
  readonly stateAt = stateAt;
  readonly indexOf = stateIndex;
  readonly tally = spinSum;

  constructor(readonly dimension: number) {
    this.entries = dimension;
    this.size = 2 ** dimension;
    this.logSize = dimension * Math.LN2;
    this.packedSize = Math.ceil(dimension / 8);
  }

  cardinality(): number {
    return 2;
  }

  offset(site: number): number {
    return site;
  }

  valueAt(x: Spins, site: number): number {
    return (x[site] + 1) >> 1;
  }

  encode(value: number): number {
    return 2 * value - 1;
  }

  contains(x: ArrayLike<number>): boolean {
    for (let i = 0; i < x.length; i++) if (Math.abs(x[i]) !== 1) return false;
    return x.length === this.dimension;
  }

  uniform(random: Random): Spins {
    const x = new Int8Array(this.dimension);
    for (let i = 0; i < x.length; i++) x[i] = random.spin();
    return x;
  }

  count(x: Spins, counts: Uint32Array): void {
    for (let i = 0; i < x.length; i++) counts[i] += (x[i] + 1) >> 1;
  }

  magnetization(tally: number): number {
    return tally / this.dimension;
  }

  pack(x: Spins, packed: Uint8Array, draw: number): void {
    const start = draw * this.packedSize;
    for (let i = 0; i < x.length; i++) packed[start + (i >> 3)] |= ((x[i] + 1) >> 1) << (i & 7);
  }

  unpack(packed: Uint8Array, draw: number, out: Spins): Spins {
    const start = draw * this.packedSize;
    for (let i = 0; i < out.length; i++)
      out[i] = 2 * ((packed[start + (i >> 3)] >> (i & 7)) & 1) - 1;
    return out;
  }
}

class CategoricalSpace implements StateSpace {
  readonly isCategorical = true;
  readonly dimension: number;
  readonly entries: number;
  readonly size: number;
  readonly logSize: number;
  readonly maxCardinality: number;
  /** One byte per site. */
  readonly packedSize: number;
  private readonly sizes: Int32Array;
  private readonly offsets: Int32Array;
  private readonly histogram: Int32Array;

  constructor(cardinalities: ArrayLike<number>) {
    const sizes = (this.sizes = Int32Array.from(cardinalities));
    let entries = 0;
    this.offsets = sizes.map((size) => (entries += size) - size);
    this.entries = entries;
    this.dimension = this.packedSize = sizes.length;
    this.size = sizes.reduce((product, size) => product * size, 1);
    this.logSize = sizes.reduce((sum, size) => sum + Math.log(size), 0);
    this.maxCardinality = sizes.reduce((most, size) => Math.max(most, size), 1);
    this.histogram = new Int32Array(this.maxCardinality);
  }

  cardinality(site: number): number {
    return this.sizes[site];
  }

  offset(site: number): number {
    return this.offsets[site];
  }

  valueAt(x: Spins, site: number): number {
    return x[site];
  }

  encode(value: number): number {
    return value;
  }

  contains(x: ArrayLike<number>): boolean {
    const fits = (size: number, i: number): boolean =>
      Number.isInteger(x[i]) && x[i] >= 0 && x[i] < size;
    return x.length === this.dimension && this.sizes.every(fits);
  }

  uniform(random: Random): Spins {
    return new Int8Array(this.dimension).map((_, i) => random.below(this.sizes[i]));
  }

  stateAt(index: number, out: Spins): Spins {
    for (let i = 0, rest = index; i < out.length; rest = Math.floor(rest / this.sizes[i++])) {
      out[i] = rest % this.sizes[i];
    }
    return out;
  }

  indexOf(x: Spins): number {
    let index = 0;
    for (let i = x.length - 1; i >= 0; i--) index = index * this.sizes[i] + x[i];
    return index;
  }

  count(x: Spins, counts: Uint32Array): void {
    for (let i = 0; i < x.length; i++) counts[this.offsets[i] + x[i]]++;
  }

  tally(x: Spins): number {
    const histogram = this.histogram.fill(0);
    let most = 0;
    for (let i = 0; i < x.length; i++) most = Math.max(most, ++histogram[x[i]]);
    return most;
  }

  magnetization(tally: number): number {
    const q = this.maxCardinality;
    return q === 1 ? 1 : ((q * tally) / this.dimension - 1) / (q - 1);
  }

  pack(x: Spins, packed: Uint8Array, draw: number): void {
    packed.set(x, draw * this.packedSize);
  }

  unpack(packed: Uint8Array, draw: number, out: Spins): Spins {
    out.set(packed.subarray(draw * this.packedSize, (draw + 1) * this.packedSize));
    return out;
  }
}
