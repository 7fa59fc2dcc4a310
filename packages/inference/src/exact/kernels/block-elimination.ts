import {
  defineKernel,
  InputError,
  logSumExp,
  modelName,
  requireTarget,
  stateSpace,
  type GeneralStage,
  type Kernel,
  type Model,
  type Random,
  type Spins,
  type StateSpace,
} from '@cubewalk/core';
import { sizesOf, type Network, type Table } from '../elimination/network/network.js';
import { networkOf } from '../elimination/network/read-factors.js';
import { simplified } from '../elimination/network/simplify.js';
import { offsetsIn, strideIn } from '../elimination/running/contraction.js';
import { Conditionals } from './conditionals.js';
import { noFeasibleState } from './independent-draws.js';
import { partitionsOf, type Block } from './partitions.js';

export const DEFAULT_WIDTH = 8;
const PARTITIONS = 6;
/** Each partition keeps about a kilobyte for each. */
const MAX_FACTORS = 2 ** 15;

/**
 * Block Gibbs sampling (Hamze and de Freitas). A step takes one of a few partitions of the sites at
 * random, and redraws each of its blocks B from p(x_B | the rest), by variable elimination.
 */
export function blockElimination(
  { target: model }: { target: Model },
  width = DEFAULT_WIDTH,
): Kernel {
  const target = requireTarget(model, 'Block Gibbs sampling');
  const given = networkOf(target, MAX_FACTORS);
  if (typeof given === 'string') {
    throw new InputError(
      `block-elimination cannot run on ${modelName(target)}: ${given}. Take gibbs-sweep.`,
    );
  }
  const network = simplified(given);
  if (!network) throw noFeasibleState(target);
  const v = new BlockSweep(network, stateSpace(target), 2 ** width);
  return defineKernel({ v, exact: true, keepsFeasible: true, target });
}

class BlockSweep implements GeneralStage {
  private made?: BlockUpdate[][];
  private readonly state: Int32Array;

  constructor(
    private readonly network: Network,
    private readonly space: StateSpace,
    private readonly entries: number,
  ) {
    this.state = new Int32Array(space.dimension);
  }

  sample(from: Spins, random: Random, out: Spins): void {
    const { network, space, partitions } = this;
    const state = this.placesOf(from, this.state);
    for (const update of partitions[random.below(partitions.length)])
      update.given(state).draw(state, random);
    for (let i = 0; i < out.length; i++) out[i] = space.encode(network.values[i][state[i]]);
  }

  /** A partition visits each site once, so one path leads from a state to another. */
  logProb(from: Spins, to: Spins): number {
    const { network, space, partitions } = this;
    if (network.values.some((own, i) => !own.includes(space.valueAt(to, i)))) return -Infinity;
    const end = this.placesOf(to, new Int32Array(to.length));
    const logs = Float64Array.from(partitions, (updates) => {
      const state = this.placesOf(from, this.state);
      return updates.reduce((sum, update) => {
        for (const site of update.block) state[site] = end[site];
        return sum + update.given(state).logChance(state);
      }, 0);
    });
    return logs.some(Number.isFinite) ? logSumExp(logs) - Math.log(logs.length) : -Infinity;
  }

  /** Made at the first step, since a kernel is also built only to see its traits. */
  private get partitions(): BlockUpdate[][] {
    const { network, entries } = this;
    return (this.made ??= partitionsOf(network, entries, PARTITIONS).map((blocks) =>
      blocks.map((block) => new BlockUpdate(network, block)),
    ));
  }

  /** A value that zeros rule out counts as the first that they allow. */
  private placesOf(x: Spins, out: Int32Array): Int32Array {
    const { network, space } = this;
    for (let i = 0; i < x.length; i++)
      out[i] = Math.max(0, network.values[i].indexOf(space.valueAt(x, i)));
    return out;
  }
}

/** A table as a block sees it: a part of it, which the values of the sites outside select. */
interface Slice {
  readonly logs: Float64Array;
  readonly offsets: Int32Array;
  readonly outside: readonly number[];
  readonly strides: readonly number[];
}

class BlockUpdate {
  private readonly conditionals: Conditionals;
  /** For each of its tables, the slices that add up to it. */
  private readonly slices: Slice[][];
  /** What a zero costs where the sites outside allow no feasible state: more than all else can gain. */
  private readonly penalty: number;

  constructor(
    network: Network,
    readonly block: Block,
  ) {
    const [sizes, inside] = [sizesOf(network), new Set(block)];
    const isInside = (site: number): boolean => inside.has(site);
    const tables = network.tables
      .filter(({ sites }) => sites.some(isInside))
      .map((table) => ({ table, scope: table.sites.filter(isInside) }))
      .sort((a, b) => b.scope.length - a.scope.length);
    const groups: { sites: number[]; slices: Slice[] }[] = [];
    const groupsAt = new Map(block.map((site): [number, typeof groups] => [site, []]));
    for (const { table, scope } of tables) {
      let group = groupsAt
        .get(scope[0])
        ?.find(({ sites }) => scope.every((a) => sites.includes(a)));
      if (!group) {
        groups.push((group = { sites: scope, slices: [] }));
        for (const site of scope) groupsAt.get(site)?.push(group);
      }
      const outside = table.sites.filter((site) => !isInside(site));
      const strides = outside.map((site) => strideIn(table.sites, site, sizes));
      const offsets = offsetsIn(table.sites, group.sites, sizes);
      group.slices.push({ logs: table.logs, offsets, outside, strides });
    }
    this.conditionals = new Conditionals(groups, sizes, block);
    this.slices = groups.map(({ slices }) => slices);
    this.penalty = tables.reduce((sum, { table }) => sum + rangeOf(table), 30 + block.length);
  }

  given(state: Int32Array): Conditionals {
    if (this.eliminate(state, -Infinity) === -Infinity) this.eliminate(state, -this.penalty);
    return this.conditionals;
  }

  private eliminate(state: Int32Array, zero: number): number {
    const { conditionals, slices } = this;
    for (let index = 0; index < slices.length; index++) {
      const sums = conditionals.tables[index];
      for (let k = 0; k < sums.length; k++) sums[k] = 0;
      for (const { logs, offsets, outside, strides } of slices[index]) {
        let start = 0;
        for (let k = 0; k < outside.length; k++) start += strides[k] * state[outside[k]];
        for (let k = 0; k < sums.length; k++) {
          const log = logs[start + offsets[k]];
          sums[k] += log === -Infinity ? zero : log;
        }
      }
    }
    return conditionals.eliminate();
  }
}

function rangeOf({ logs }: Table): number {
  const finite = logs.filter(Number.isFinite).sort();
  return finite[finite.length - 1] - finite[0];
}
