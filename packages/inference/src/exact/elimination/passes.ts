// Bucket elimination (Dechter), and the way back to the marginals or the best state.
import type { Table } from './network.js';
import { entriesOf, type Bucket } from './plan.js';
import { convert, fitsWeights, potentialOf, type Potential } from './potential.js';
import { offsetsIn, Product } from './product.js';

export type Question = 'log Z' | 'marginals' | 'best state';

/** It yields the entries that it has read since it last did, so that it can be watched and stopped. */
export type Work<Result> = Generator<number, Result>;

export interface Answer {
  /** log Z, or for the best state its log p. With −∞ the rest is missing. */
  readonly log: number;
  /** For each site, of each value. */
  readonly marginals?: Float64Array[];
  readonly best?: number[];
}

const BLOCKS_BETWEEN_YIELDS = 256;
/** Small tables are merged up to this size, where the bucket is many times as large. */
const MERGED_ENTRIES = 2 ** 12;
const MERGING_PAYS = 16;

export function* answer(
  question: Question,
  buckets: readonly Bucket[],
  sizes: readonly number[],
): Work<Answer> {
  /** Each bucket's, with those of its children first. */
  const inputs: Potential[][] = [];
  const passed = new Map<number, Potential>();
  let log = 0;
  for (const [place, bucket] of buckets.entries()) {
    const own = merged(bucket, sizes).map(({ sites, logs }) =>
      potentialOf(sites, logs.slice(), true),
    );
    const all = [...bucket.children.map((child) => passed.get(child) as Potential), ...own];
    for (const child of bucket.children) passed.delete(child);
    const result = yield* eliminate(bucket, all, sizes, question === 'best state');
    log += own.reduce((sum, { scale }) => sum + scale, result.scale);
    if (log === -Infinity) return { log };
    passed.set(place, result);
    if (question !== 'log Z') inputs.push(all);
  }
  if (question === 'log Z') return { log };
  if (question === 'best state') return { log, best: bestState(buckets, inputs, sizes) };
  return { log, marginals: yield* marginalsOf(buckets, inputs, sizes) };
}

function merged({ site, separator, tables }: Bucket, sizes: readonly number[]): Table[] {
  const limit = Math.min(
    MERGED_ENTRIES,
    (sizes[site] * entriesOf(separator, sizes)) / MERGING_PAYS,
  );
  const groups: { sites: number[]; members: Table[] }[] = [];
  for (const table of tables) {
    const unions = groups.map(({ sites }) => [...new Set([...sites, ...table.sites])]);
    const k = unions.findIndex((sites) => entriesOf(sites, sizes) <= limit);
    if (k < 0) groups.push({ sites: [...table.sites], members: [table] });
    else groups[k] = { sites: unions[k], members: [...groups[k].members, table] };
  }
  return groups.map(({ sites, members }) => {
    if (members.length === 1) return members[0];
    const logs = new Float64Array(entriesOf(sites, sizes));
    for (const member of members) {
      const offsets = offsetsIn(member.sites, sites, sizes);
      for (let k = 0; k < logs.length; k++) logs[k] += member.logs[offsets[k]];
    }
    return { sites, logs };
  });
}

function* eachBlock(
  { blocks, terms }: Product,
  inputs: number,
  visit: (block: number) => void,
): Work<void> {
  for (let first = 0; first < blocks; first += BLOCKS_BETWEEN_YIELDS) {
    const end = Math.min(blocks, first + BLOCKS_BETWEEN_YIELDS);
    for (let block = first; block < end; block++) visit(block);
    yield (end - first) * terms.length * (inputs + 1);
  }
}

function* eliminate(
  bucket: Bucket,
  inputs: readonly Potential[],
  sizes: readonly number[],
  byMax: boolean,
): Work<Potential> {
  const isLog = byMax || !fitsWeights(inputs);
  for (const input of inputs) convert(input, isLog);
  const product = new Product(bucket, inputs, sizes, isLog);
  const { columns, blocks } = product;
  const [out, sums] = [new Float64Array(blocks * columns), new Float64Array(columns)];
  yield* eachBlock(product, inputs.length, (block) => {
    const at = block * columns;
    product.compute(block);
    if (!isLog) return product.sum(out, at);
    if (byMax) return product.max(out, at);
    product.exponentiate(out, at);
    product.sum(sums, 0);
    for (let k = 0; k < columns; k++) out[at + k] += Math.log(sums[k]);
  });
  return potentialOf(bucket.separator, out, isLog);
}

/** Each bucket gets the law of its separator, and from its site's conditional makes its children's. */
function* marginalsOf(
  buckets: readonly Bucket[],
  inputs: Potential[][],
  sizes: readonly number[],
): Work<Float64Array[]> {
  const marginals = sizes.map((size) => new Float64Array(size));
  const laws = new Map<number, Float64Array>();
  for (let place = buckets.length - 1; place >= 0; place--) {
    const [bucket, own] = [buckets[place], inputs.pop() as Potential[]];
    const law = laws.get(place) ?? Float64Array.of(1);
    laws.delete(place);
    const isLog = own.some((input) => input.isLog);
    const product = new Product(bucket, own, sizes, isLog);
    const { columns } = product;
    const below = bucket.children.map((_, k) => new Float64Array(own[k].values.length));
    const factors = new Float64Array(columns);
    yield* eachBlock(product, own.length, (block) => {
      product.compute(block);
      if (isLog) product.exponentiate(factors, 0);
      product.sum(factors, 0);
      for (let k = 0, at = block * columns; k < columns; k++)
        factors[k] = factors[k] > 0 ? law[at + k] / factors[k] : 0;
      product.weigh(factors, marginals[bucket.site]);
      for (let k = 0; k < below.length; k++) product.spread(block, k, below[k]);
    });
    bucket.children.forEach((child, k) => laws.set(child, below[k]));
  }
  return marginals;
}

function bestState(
  buckets: readonly Bucket[],
  inputs: readonly Potential[][],
  sizes: readonly number[],
): number[] {
  const state = sizes.map(() => 0);
  const entry = (sites: readonly number[]): number =>
    sites.reduce((at, site) => at * sizes[site] + state[site], 0);
  for (let place = buckets.length - 1; place >= 0; place--) {
    const { site } = buckets[place];
    const logs = Array.from({ length: sizes[site] }, (_, value) => {
      state[site] = value;
      return inputs[place].reduce((sum, { sites, values }) => sum + values[entry(sites)], 0);
    });
    state[site] = logs.indexOf(Math.max(...logs));
  }
  return state;
}
