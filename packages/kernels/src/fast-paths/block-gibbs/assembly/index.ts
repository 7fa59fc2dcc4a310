// Block Gibbs on a restricted Boltzmann machine. Few units of a trained machine change in a step, so
// each layer's fields are kept, and get the rows of just those units. They are integers, and so
// depend on the spins alone.
import { add, get, set } from '../../support/assembly/arrays';
import { isBelowSigmoid, mayBeBelowSigmoid } from '../../support/assembly/coin';
import { decay, SPAN, tailSum } from '../../support/assembly/logistic';
import { drawWords } from '../../support/assembly/random';
import { addRows, STRIP_SIZE } from '../../support/assembly/rows';
import {
  bits,
  fallen,
  generator,
  hidden,
  hiddenBias,
  hiddenFields,
  hiddenSpins,
  hiddenStep,
  lowestHidden,
  lowestVisible,
  paddedHidden,
  paddedSites,
  reference,
  risen,
  sites,
  spins,
  toHidden,
  toVisible,
  totals,
  visibleBias,
  visibleFields,
  visibleStep,
} from './layout';

export { tabulateLogits } from '../../support/assembly/coin';
export * from './layout';

const DOUBLED = memory.data(<i32>SPAN, 16);

/** The ends of the two lists of rows. */
let risenEnd: usize = 0;
let fallenEnd: usize = 0;

/** Redraws a layer, with P(+1) = σ(scale · field + pull · r), and lists its changes. @inline */
function redraw(
  words: usize,
  layer: usize,
  fields: usize,
  units: i32,
  rowSize: i32,
  scale: f64,
  pull: f64,
): void {
  drawWords(words, bits, (units + 1) >> 1);
  let up = risen;
  let down = fallen;
  for (let i = 0; i < units; i++) {
    let logit = scale * <f64>get<i32>(fields, i);
    if (pull !== 0) logit += pull * get<f64>(reference, i);
    // The coin is for the rarer value, and not for a flip: the old hidden spins are not saved, so
    // no draw may depend on them.
    const against = -abs(logit);
    let isUp = <i32>(logit > 0);
    const first = <u32>get<u16>(bits, i);
    if (mayBeBelowSigmoid(first, against) && isBelowSigmoid(first, against, words)) isUp ^= 1;
    const wasUp = (<i32>get<i8>(layer, i) + 1) >> 1;
    set<i8>(layer, i, <i8>(2 * isUp - 1));
    // Both lists get the row and at most one keeps it, which spares a branch that cannot be foreseen.
    store<usize>(up, i * rowSize);
    store<usize>(down, i * rowSize);
    up += (isUp & ~wasUp) << 2;
    down += (wasUp & ~isUp) << 2;
  }
  risenEnd = up;
  fallenEnd = down;
}

function addListed(from: usize, to: usize, matrix: usize, width: i32): void {
  for (let at: usize = 0; at < <usize>(4 * width); at += STRIP_SIZE)
    addRows<i32>(from + at, to + at, matrix + at, risen, risenEnd, fallen, fallenEnd);
}

function drawHidden(chain: usize, beta: f64): void {
  const fields = chain + hiddenFields;
  const scale = 2 * beta * hiddenStep;
  redraw(chain + generator, chain + hiddenSpins, fields, hidden, 4 * paddedSites, scale, 0);
  addListed(chain + visibleFields, chain + visibleFields, toVisible, paddedSites);
}

function drawVisible(chain: usize, beta: f64): void {
  const fields = chain + visibleFields;
  const scale = 2 * beta * visibleStep;
  const rowSize = 4 * paddedHidden;
  redraw(chain + generator, chain + spins, fields, sites, rowSize, scale, 2 * (1 - beta));
  addListed(chain + hiddenFields, chain + hiddenFields, toHidden, paddedHidden);
}

export function rebuild(chain: usize): void {
  memory.fill(chain + hiddenSpins, 255, hidden);
  memory.copy(chain + visibleFields, lowestVisible, 4 * paddedSites);
  risenEnd = risen;
  fallenEnd = fallen;
  for (let i = 0; i < sites; i++) {
    if (get<i8>(chain + spins, i) < 0) continue;
    store<usize>(risenEnd, 4 * i * paddedHidden);
    risenEnd += 4;
  }
  addListed(lowestHidden, chain + hiddenFields, toHidden, paddedHidden);
}

export function advance(chain: usize, steps: i32): void {
  for (let step = 0; step < steps; step++) {
    drawHidden(chain, 1);
    drawVisible(chain, 1);
  }
}

/**
 * One step along q(x)^(1−β) p(x, y)^β, from one β to the next. It gives log p(x, y) − log q(x),
 * without their constants, at the point between its two halves.
 */
export function anneal(chain: usize, from: f64, to: f64): f64 {
  drawHidden(chain, from);
  let sum: f64 = 0;
  for (let j = 0; j < hidden; j++)
    sum += get<f64>(hiddenBias, j) * <f64>get<i8>(chain + hiddenSpins, j);
  for (let i = 0; i < sites; i++) {
    const field = visibleStep * <f64>get<i32>(chain + visibleFields, i);
    sum += (field - get<f64>(reference, i)) * <f64>get<i8>(chain + spins, i);
  }
  drawVisible(chain, to);
  return sum;
}

/** log p without its constant: aᵀx + Σ (|θ| + log(1 + e^−2|θ|)). */
export function level(chain: usize): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < sites; i++) sum += get<f64>(visibleBias, i) * <f64>get<i8>(chain + spins, i);
  const span = <i32>(SPAN / 8);
  for (let first = 0; first < paddedHidden; first += span) {
    const count = min(span, paddedHidden - first);
    for (let k = 0; k < count; k++) {
      const size = abs(hiddenStep * <f64>get<i32>(chain + hiddenFields, first + k));
      set<f64>(DOUBLED, k, 2 * size);
      sum += size;
    }
    decay<f64>(DOUBLED, 8 * count);
    sum += tailSum<f64>(8 * count);
  }
  return sum - <f64>(paddedHidden - hidden) * Math.LN2;
}

export function spinSum(chain: usize): i32 {
  let sum = 0;
  for (let i = 0; i < sites; i++) sum += get<i8>(chain + spins, i);
  return sum;
}

export function count(chain: usize): void {
  for (let i = 0; i < sites; i++)
    add<u32>(chain + totals, i, (<i32>get<i8>(chain + spins, i) + 1) >> 1);
}
