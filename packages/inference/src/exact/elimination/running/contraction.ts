// One step, a block of its result at a time. Its products are summed as they are made.
import { entriesOf } from '../network/network.js';
import type { Step } from '../planning/steps.js';
import * as loops from './loops.js';
import { fitsWeights, type Potential } from './potential.js';

/** A block's offsets stay in the processor's nearest cache. */
const BLOCK_ENTRIES = 1024;

/** How far a table's entry moves with a site's value: not at all with one that it lacks. */
export function strideIn(sites: readonly number[], site: number, sizes: readonly number[]): number {
  let stride = 1;
  for (let k = sites.length - 1; k >= 0; stride *= sizes[sites[k--]])
    if (sites[k] === site) return stride;
  return 0;
}

/** The entry of a table over `sites` for each joint value of the sites in `over`. */
export function offsetsIn(
  sites: readonly number[],
  over: readonly number[],
  sizes: readonly number[],
): Int32Array {
  const offsets = new Int32Array(entriesOf(over, sizes));
  for (let k = over.length - 1, done = 1; k >= 0; done *= sizes[over[k--]]) {
    const stride = strideIn(sites, over[k], sizes);
    for (let at = done; at < done * sizes[over[k]]; at++) offsets[at] = offsets[at - done] + stride;
  }
  return offsets;
}

/** Two tables that a step reads, and the one that it writes. */
export type Operands = readonly [first: Potential, second: Potential, result: Potential];

/** Gives both inputs one form, and says whether that is logs. */
export function align([first, second]: Operands, byMax: boolean): boolean {
  const isLog = byMax || !fitsWeights(first, second);
  first.convert(isLog);
  second.convert(isLog);
  return isLog;
}

export class Contraction {
  readonly blocks: number;
  private readonly block: loops.Block;
  private readonly starts: readonly Int32Array[];
  private loop = loops.sum;

  constructor(
    { site = -1, sites }: Step,
    private readonly operands: Operands,
    sizes: readonly number[],
  ) {
    let split = Math.max(0, sites.length - 1);
    for (let inner = sizes[sites[split]]; inner * sizes[sites[split - 1]] <= BLOCK_ENTRIES;)
      inner *= sizes[sites[--split]];
    const [outer, inner] = [sites.slice(0, split), sites.slice(split)];
    const [first, second] = operands;
    const reader = ({ sites, values }: Potential): loops.Reader => ({
      values,
      offsets: offsetsIn(sites, inner, sizes),
      stride: strideIn(sites, site, sizes),
      start: 0,
    });
    this.block = { a: reader(first), b: reader(second), size: sizes[site] ?? 1, at: 0 };
    this.starts = [offsetsIn(first.sites, outer, sizes), offsetsIn(second.sites, outer, sizes)];
    this.blocks = this.starts[0].length;
  }

  /** Before `forth`, on inputs that are not all zeros. */
  begin(byMax: boolean): void {
    const [first, second, result] = this.operands;
    const { size } = this.block;
    const isLog = align(this.operands, byMax);
    result.open(isLog, first.scale + second.scale);
    if (isLog) this.loop = byMax || size === 1 ? loops.max : loops.logSum;
    else this.loop = size === 1 ? loops.multiply : size === 2 ? loops.sumOfTwo : loops.sum;
  }

  forth(block: number): void {
    this.loop(this.moveTo(block), this.operands[2]);
  }

  /** From the law of the result's sites, adds to the laws of the site and of the inputs' sites. */
  back(block: number, laws: loops.Laws): void {
    const [{ size }, { isLog }] = [this.block, this.operands[0]];
    const loop =
      size === 1
        ? loops.project
        : isLog
          ? loops.shareLogs
          : size === 2
            ? loops.shareTwo
            : loops.share;
    loop(this.moveTo(block), laws);
  }

  private moveTo(index: number): loops.Block {
    const { block, starts } = this;
    block.a.start = starts[0][index];
    block.b.start = starts[1][index];
    block.at = index * block.a.offsets.length;
    return block;
  }
}

/** Writes the weight of each value of `site`, given the values in `state` of the sites after it. */
export function conditional(
  operands: Operands,
  site: number,
  state: ArrayLike<number>,
  sizes: readonly number[],
  out: Float64Array,
): void {
  const most = joinedEntries(operands, site, state, sizes, out);
  if (operands[0].isLog) for (let k = 0; k < sizes[site]; k++) out[k] = Math.exp(out[k] - most);
}

/** The same in the operands' own form, logs or weights. It gives the highest. */
export function joinedEntries(
  [first, second]: Operands,
  site: number,
  state: ArrayLike<number>,
  sizes: readonly number[],
  out: Float64Array,
): number {
  const [size, { isLog }] = [sizes[site], first];
  const [a, b] = [first.values, second.values];
  const [sa, sb] = [strideIn(first.sites, site, sizes), strideIn(second.sites, site, sizes)];
  let [p, q] = [entryAt(first, site, state, sizes), entryAt(second, site, state, sizes)];
  let most = -Infinity;
  for (let k = 0; k < size; k++, p += sa, q += sb)
    most = Math.max(most, (out[k] = isLog ? a[p] + b[q] : a[p] * b[q]));
  return most;
}

/** With `site` at its first value. */
function entryAt(
  { sites }: Potential,
  site: number,
  state: ArrayLike<number>,
  sizes: readonly number[],
): number {
  let entry = 0;
  for (let k = 0; k < sites.length; k++)
    entry = entry * sizes[sites[k]] + (sites[k] === site ? 0 : state[sites[k]]);
  return entry;
}
