// The pass through all steps to log Z, and the way back to the marginals or the best state.
import { constantOf, type Table } from '../network/network.js';
import {
  isAboutBest,
  layoutOf,
  secondsOf,
  type Layout,
  type Question,
} from '../planning/layout.js';
import { stepsOf, type Step } from '../planning/steps.js';
import { rankStates, type Ranked } from './best-states.js';
import { align, Contraction, joinedEntries, type Operands } from './contraction.js';
import { Potential } from './potential.js';

/** One case of an elimination, as plain data that any thread can take. */
export interface EliminationTask {
  readonly question: Question;
  readonly sizes: readonly number[];
  readonly tables: readonly Table[];
  readonly order: readonly number[];
  /** Of best states. */
  readonly count?: number;
  /** As planned. */
  readonly seconds: number;
  readonly bytes: number;
}

export interface Answer {
  /** log Z, or for the best state its log p. With −∞ the rest is missing. */
  readonly log: number;
  /** For each site, of each value. */
  readonly marginals?: Float64Array[];
  /** With the marginals, it is merely a likely state. */
  readonly best?: number[];
  readonly ranked?: Ranked[];
}

/** It yields the foreseen seconds of what it has done since it last did, so that it can be stopped. */
export type Work<Result> = Generator<number, Result>;

/** One array for all tables. Cases take turns in it, since fresh memory is slow, and freed late. */
export class Arena {
  private array = new Float64Array(0);

  reserve(bytes: number): Float64Array {
    if (this.array.byteLength < bytes) this.array = new Float64Array(bytes / 8);
    return this.array;
  }
}

const BLOCKS_BETWEEN_YIELDS = 512;

/** What each step reads and writes. `inputs` has a potential for each table. */
export function operandsOf(
  steps: readonly Step[],
  inputs: readonly Potential[],
  { results }: Layout,
  memory: Float64Array,
): Operands[] {
  const operands: Operands[] = [];
  const one = (): Potential => new Potential([], new Float64Array(1)).holdLogs();
  steps.forEach(({ sites, entries, tables, children }, k) => {
    const [first = one(), second = one()] = [
      ...children.map((child) => operands[child][2]),
      ...tables.map((table) => inputs[table]),
    ];
    const values = memory.subarray(results[k], results[k] + entries);
    operands.push([first, second, new Potential(sites, values)]);
  });
  return operands;
}

export function* solve(task: EliminationTask, arena: Arena): Work<Answer> {
  const { question, sizes, tables, order, bytes } = task;
  const steps = stepsOf(tables, sizes, order) as Step[];
  const layout = layoutOf(steps, question, bytes / 8);
  const memory = arena.reserve(8 * layout.entries);
  const inputs = tables.map(({ sites, logs }) => new Potential(sites, logs.slice()).holdLogs());
  const operands = operandsOf(steps, inputs, layout, memory);

  function* eachBlock(
    { blocks }: Contraction,
    seconds: number,
    visit: (block: number) => void,
  ): Work<void> {
    for (let first = 0; first < blocks; first += BLOCKS_BETWEEN_YIELDS) {
      const end = Math.min(blocks, first + BLOCKS_BETWEEN_YIELDS);
      for (let block = first; block < end; block++) visit(block);
      yield (seconds * (end - first)) / blocks;
    }
  }
  function* forth(k: number): Work<void> {
    const contraction = new Contraction(steps[k], operands[k], sizes);
    contraction.begin(isAboutBest(question));
    yield* eachBlock(contraction, secondsOf(steps[k]), (block) => contraction.forth(block));
    operands[k][2].close();
  }
  /** The steps from the last to the first, each once its inputs are there again. */
  function* wayBack(visit: (k: number) => Work<void> | void): Work<void> {
    let end = steps.length;
    for (const first of layout.segments.toReversed()) {
      for (let k = first; k < end && end < steps.length; k++) {
        if (layout.isKept[k]) align(operands[k], isAboutBest(question));
        else yield* forth(k);
      }
      for (let k = end - 1; k >= first; k--) if (steps[k].isOnWayBack) yield* visit(k) ?? [];
      end = first;
    }
  }

  let log = constantOf(task);
  for (let k = 0; k < steps.length; k++) {
    yield* forth(k);
    const result = operands[k][2];
    if (result.scale === -Infinity) return { log: -Infinity };
    if (result.sites.length === 0) log += result.log;
  }
  if (question === 'log Z') return { log };
  if (question === 'best states') {
    const ranked = yield* rankStates(steps, operands, sizes, log, task.count ?? 1);
    return { log, best: Array.from(ranked[0].state), ranked };
  }

  const best = sizes.map(() => 0);
  const weights = new Float64Array(sizes.reduce((most, size) => Math.max(most, size), 1));
  function choose(k: number): void {
    const { site } = steps[k];
    if (site === undefined) return;
    joinedEntries(operands[k], site, best, sizes, weights);
    for (let value = 1; value < sizes[site]; value++)
      if (weights[value] > weights[best[site]]) best[site] = value;
  }
  const { laws } = layout;
  if (!laws) {
    yield* wayBack(choose);
    return { log, best };
  }

  const marginals = sizes.map((size) => new Float64Array(size).fill(size === 1 ? 1 : 0));
  const lawOf = (k: number): Float64Array => memory.subarray(laws[k], laws[k] + steps[k].entries);
  yield* wayBack((k) => {
    choose(k);
    const { site = -1, sites, children } = steps[k];
    const [a, b] = children.map((child) =>
      steps[child].isOnWayBack ? lawOf(child).fill(0) : undefined,
    );
    const result = sites.length === 0 ? Float64Array.of(1) : lawOf(k);
    const own = { result, site: marginals[site], a, b };
    const contraction = new Contraction(steps[k], operands[k], sizes);
    return eachBlock(contraction, secondsOf(steps[k], true), (block) =>
      contraction.back(block, own),
    );
  });
  return { log, marginals, best };
}
