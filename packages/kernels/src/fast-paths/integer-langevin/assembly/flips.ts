// A flip changes its own cell and its neighbours', and their weights in the tree.
import { add, get } from '../../support/assembly/arrays';
import { cellOf, DOWN, fieldOf, MOVED, rowOf, setCell, spinOf } from './cell';
import { fetchAround } from './fetch-ahead';
import {
  fieldBias,
  LEVEL,
  treeStart,
  isLarge,
  firstLeaf,
  rates,
  sites,
  SPIN_SUM,
  weights,
} from './layout';
import { addWeight, leafBits } from './rate-tree';

/** Flips the listed sites and keeps log p up to date. Gives the change in the sum of all rates. */
export function flipAll(chain: usize, list: usize, count: i32): f64 {
  if (isLarge) fetchAround(chain, list, count);
  // Read once: V8 would read a global again after every store.
  const tree = chain + treeStart;
  const leaves = firstLeaf;
  const bits = leafBits();
  const weightOf = weights;
  const rateOf = rates;
  let rateChange = 0.0;
  let halfGain: i64 = 0;
  for (let k = 0; k < count; k++) {
    const site = get<i32>(list, k);
    const cell = cellOf(chain, site);
    const turned = cell ^ (DOWN | MOVED);
    const twiceSpin = 2 * spinOf(turned);
    halfGain += spinOf(turned) * fieldOf(cell);
    setCell(chain, site, turned);
    addWeight(tree, leaves + (site >> bits), get<i64>(weightOf, turned) - get<i64>(weightOf, cell));
    rateChange += get<f64>(rateOf, turned) - get<f64>(rateOf, cell);

    const row = rowOf(site);
    for (let entry = row + 8, end = row + load<u32>(row); entry < end; entry += 8) {
      const neighbour = site + load<i32>(entry);
      const from = cellOf(chain, neighbour);
      const to = from + twiceSpin * load<i32>(entry, 4);
      setCell(chain, neighbour, to);
      addWeight(
        tree,
        leaves + (neighbour >> bits),
        get<i64>(weightOf, to) - get<i64>(weightOf, from),
      );
      rateChange += get<f64>(rateOf, to) - get<f64>(rateOf, from);
    }
  }
  add<f64>(chain + LEVEL, 0, 2 * <f64>halfGain);
  return rateChange;
}

/** Sets the cells, an empty tree and log p from an i8 per site. */
export function rebuild(chain: usize, spins: usize): void {
  let twiceLevel: i64 = 0;
  let spinSum = 0;
  let weight: i64 = 0;
  for (let site = 0; site < sites; site++) {
    const spin = <i32>get<i8>(spins, site);
    const row = rowOf(site);
    let cell = 4 * (load<i32>(row, 4) + fieldBias);
    for (let entry = row + 8, end = row + load<u32>(row); entry < end; entry += 8) {
      cell += load<i32>(entry, 4) * get<i8>(spins, site + load<i32>(entry));
    }
    twiceLevel += spin * (fieldOf(cell) + load<i32>(row, 4));
    spinSum += spin;
    cell |= i32(spin < 0);
    setCell(chain, site, cell);
    weight += get<i64>(weights, cell);
    if ((site & 7) === 7 || site === sites - 1) {
      addWeight(chain + treeStart, firstLeaf + (site >> leafBits()), weight);
      weight = 0;
    }
  }
  store<f64>(chain + LEVEL, <f64>twiceLevel / 2);
  store<f64>(chain + SPIN_SUM, <f64>spinSum);
}
