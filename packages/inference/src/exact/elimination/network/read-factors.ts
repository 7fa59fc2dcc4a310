// A target's factors, checked.
import {
  factorsOf,
  InputError,
  modelName,
  ownFactors,
  Random,
  showState,
  stateSpace,
  type Factor,
  type HiddenLayer,
  type Target,
} from '@cubewalk/core';
import { factorSum } from '@cubewalk/core/internal';
import type { Network, Table } from './network.js';

const MAX_ENTRIES = 2 ** 26;
const CHECKED_STATES = 4;

/** Or why there is none, in words. With `mayAddSites`, an RBM's hidden units follow its own sites. */
export function networkOf(
  target: Target,
  maxFactors: number,
  mayAddSites = false,
): Network | string {
  const [space, factors] = [stateSpace(target), factorsOf(target)];
  const tooLarge = `the model has over ${maxFactors} variables or factors, or ${MAX_ENTRIES} entries in them`;
  if (!factors) {
    const layer = mayAddSites && !target.isFeasible && target.hiddenLayer;
    if (!layer || layer.power !== 1) return 'the model does not offer its factors';
    return layer.weights.length > maxFactors ? tooLarge : withHiddenUnits(layer);
  }
  if (space.dimension > maxFactors) return tooLarge;
  const given: Factor[] = [];
  let entries = 0;
  for (const factor of factors) {
    entries += tableSize(target, factor, given.length);
    if (given.push(factor) > maxFactors || entries > MAX_ENTRIES) return tooLarge;
  }
  const tables = given.map((factor, index) => checkedTable(target, factor, index));
  if (ownFactors(target)) requireAgreement(target, tables);
  const values = Array.from({ length: space.dimension }, (_, site) =>
    Array.from({ length: space.cardinality(site) }, (_, value) => value),
  );
  return { values, tables };
}

function withHiddenUnits({ constant, visibleBias, hiddenBias, weights }: HiddenLayer): Network {
  const [visible, hidden] = [visibleBias.length, hiddenBias.length];
  const biases = [...visibleBias, ...hiddenBias];
  const tables = [
    { sites: [], logs: Float64Array.of(constant) },
    ...biases.map((bias, site) => ({ sites: [site], logs: Float64Array.of(-bias, bias) })),
    ...Array.from(weights, (w, k) => ({
      sites: [Math.floor(k / hidden), visible + (k % hidden)],
      logs: Float64Array.of(w, -w, -w, w),
    })),
  ];
  return { values: biases.map(() => [0, 1]), tables };
}

function refuse(target: Target, index: number, fault: string): never {
  throw new InputError(`Factor ${index} of ${modelName(target)} ${fault}.`);
}

function tableSize(target: Target, factor: Factor, index: number): number {
  if (!factor?.sites || !('logs' in factor)) refuse(target, index, 'must be { sites, logs }');
  const [space, sites] = [stateSpace(target), Array.from(factor.sites)];
  const isSite = (site: number, k: number): boolean =>
    Number.isInteger(site) && site >= 0 && site < space.dimension && sites.indexOf(site) === k;
  if (!sites.every(isSite))
    refuse(
      target,
      index,
      `has the sites ${sites.join(', ')}, which must differ and lie from 0 to ${space.dimension - 1}`,
    );
  return sites.reduce((size, site) => size * space.cardinality(site), 1);
}

function checkedTable(target: Target, factor: Factor, index: number): Table {
  const logs = factor.logs instanceof Float64Array ? factor.logs : Float64Array.from(factor.logs);
  const size = tableSize(target, factor, index);
  if (logs.length !== size)
    refuse(target, index, `has ${logs.length} logs, but its sites have ${size} joint values`);
  if (!logs.every((log) => log < Infinity))
    refuse(target, index, 'holds NaN or +∞. A zero is -Infinity');
  return { sites: Array.from(factor.sites), logs };
}

/** An exact answer about another distribution would be the worst kind of wrong number. */
function requireAgreement(target: Target, tables: readonly Table[]): void {
  const [space, random] = [stateSpace(target), Random.fromSeed('factors')];
  for (let k = 0; k < CHECKED_STATES; k++) {
    const x = space.uniform(random);
    const expected = (target.isFeasible?.(x) ?? true) ? target.logProb(x) : -Infinity;
    const sum = factorSum(tables, space, x);
    const slack = 1e-5 * (1 + Math.min(Math.abs(sum), Math.abs(expected)));
    if (sum === expected || Math.abs(sum - expected) < slack) continue;
    throw new InputError(
      `factors of ${modelName(target)} describes another distribution than its logProb and isFeasible: ` +
        `at state ${showState(x, target)} they sum to ${sum}, not ${expected}.`,
    );
  }
}
