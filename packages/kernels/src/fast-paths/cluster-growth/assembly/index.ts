// The moves of Wolff and of Swendsen and Wang, where all edges have one positive weight.
import { get, set } from '../../support/assembly/arrays';
import { exponential, uniform } from '../../support/assembly/random';
import { setClosedChance } from './coins';
import { beginStep, grow, tabulateShuffles } from './grow';
import {
  fields,
  GENERATOR,
  hasFields,
  MAX_VALUES,
  members,
  sites,
  valueCount,
  VALUES,
} from './layout';

export * from './layout';
export { count, fieldSum, satisfiedEdges, tally } from './record';

/** Marks a site whose cluster has been found. */
const DONE = 128;
const WEIGHTS = memory.data(8 * MAX_VALUES, 8);

export function tabulate(closedChance: f64): void {
  setClosedChance(closedChance);
  tabulateShuffles();
}

/** @inline */
function below(chain: usize, count: i32): i32 {
  return <i32>(uniform(chain + GENERATOR, 4) * count);
}

function flipCluster(values: usize, seed: i32, mark: u32): usize {
  return grow(values, seed, mark, true);
}

function markCluster(values: usize, seed: i32, mark: u32): usize {
  return grow(values, seed, mark, false);
}

export function wolff(chain: usize, clusters: i32): void {
  const values = chain + VALUES;
  beginStep(chain + GENERATOR);
  for (let left = clusters - below(chain, 2); left > 0; left--) {
    const seed = below(chain, sites);
    const old = <i32>load<u8>(values + seed);
    const isFlip = valueCount === 2;
    const value = isFlip ? old ^ 1 : (old + 1 + below(chain, valueCount - 1)) % valueCount;
    const end = isFlip ? flipCluster(values, seed, value) : markCluster(values, seed, value);
    if (!hasFields) continue;
    const gain = fieldGain(end, old, value);
    if (gain < 0 && exponential(chain + GENERATOR) <= -gain) fill(values, end, old);
  }
}

export function swendsenWang(chain: usize): void {
  const values = chain + VALUES;
  beginStep(chain + GENERATOR);
  for (let seed = 0; seed < sites; seed++) {
    const old = <i32>load<u8>(values + seed);
    if (old >= DONE) continue;
    const end = markCluster(values, seed, DONE | (hasFields ? old : below(chain, valueCount)));
    if (!hasFields) continue;
    const value = drawValue(chain, end, old);
    if (value !== old) fill(values, end, DONE | value);
  }
  for (let at = values; at < values + sites; at += 16)
    v128.store(at, v128.and(v128.load(at), i8x16.splat(<i8>(DONE - 1))));
}

/** Of the cluster in `members`. */
function fieldGain(end: usize, old: i32, value: i32): f64 {
  let gain: f64 = 0;
  for (let at = members; at < end; at += 4) {
    const first = load<i32>(at) * valueCount;
    gain += get<f64>(fields, first + value) - get<f64>(fields, first + old);
  }
  return gain;
}

function drawValue(chain: usize, end: usize, old: i32): i32 {
  let highest: f64 = 0;
  for (let value = 0; value < valueCount; value++) {
    const gain = value === old ? 0.0 : fieldGain(end, old, value);
    set<f64>(WEIGHTS, value, gain);
    highest = max(highest, gain);
  }
  let total: f64 = 0;
  for (let value = 0; value < valueCount; value++) {
    total += Math.exp(get<f64>(WEIGHTS, value) - highest);
    set<f64>(WEIGHTS, value, total);
  }
  const point = uniform(chain + GENERATOR, 4) * total;
  let drawn = 0;
  while (drawn < valueCount - 1 && get<f64>(WEIGHTS, drawn) <= point) drawn++;
  return drawn;
}

function fill(values: usize, end: usize, value: i32): void {
  for (let at = members; at < end; at += 4) store<u8>(values + load<usize>(at), value);
}
