// Visits a block by going from one site that may flip to the next, so the sites in between cost
// nothing. A flip has to wait for the one before it. So the chains go in rounds, of one flip each.
import { get } from '../../support/assembly/arrays';
import { highestLogit } from '../../support/assembly/coin';
import { drawWordsOfFour } from '../../support/assembly/four-generators';
import { markOf, stripOf } from './fields';
import { BLOCK, BLOCK_SIZE, chainSize, fieldErrors, generator, GROUP } from './layout';
import { fieldOf, findMargins, keepInnerParts, moveMargins } from './margins';
import { settle } from './settle';
import { BITS, ENDS, OPEN, SCALE, SPINS, TURN_SIZE, turnOf, TURNS, WERE_DOWN } from './turn';

/** Updates the block's sites in turn and lists the flips, for up to `TURNS` chains from `first` on. */
export function visit(first: usize, chains: i32, block: i32): void {
  let active: u32 = 0;
  for (let index = 0, chain = first; index < chains; index++, chain += chainSize) {
    const turn = turnOf(index);
    if (index % GROUP === 0) drawWordsOfFour(chain + generator, chainSize, turn + BITS, TURN_SIZE);
    store<u64>(turn, load<u64>(markOf(chain, block)), ENDS);
    findMargins(turn, chain, block);
    active |= u32(load<u32>(turn, OPEN) !== 0) << index;
  }

  const strip = stripOf(block);
  const firstRow = BLOCK_SIZE * BLOCK * block;
  while (active !== 0) {
    const outcome = flipWhereSure(active, strip, firstRow, fieldErrors + BLOCK_SIZE * block);
    active = outcome & ((1 << TURNS) - 1);
    for (let doubtful = outcome >> TURNS; doubtful !== 0; doubtful &= doubtful - 1) {
      const index = <i32>ctz(doubtful);
      const turn = turnOf(index);
      let open = load<u32>(turn, OPEN);
      if (settle(turn, first + chainSize * index, block, ctz(open))) {
        open = flip(turn, ctz(open), strip, firstRow);
      } else store<u32>(turn, (open &= open - 1), OPEN);
      active |= u32(open !== 0) << index;
    }
  }

  for (let index = 0, chain = first; index < chains; index++, chain += chainSize) {
    keepInnerParts(turnOf(index), chain, block);
    store<u64>(markOf(chain, block + 1), load<u64>(turnOf(index), ENDS));
  }
}

/**
 * One round. Gives a bit for each turn that goes on, and above those one for each that is in doubt.
 * The module exports this, to keep its loop apart from calls, which would cost it its registers.
 */
export function flipWhereSure(active: u32, strip: usize, firstRow: usize, errors: usize): u32 {
  let outcome: u32 = 0;
  do {
    const index = <i32>ctz(active);
    const turn = turnOf(index);
    const k = <i32>ctz(load<u32>(turn, OPEN));
    const spin = get<i32>(load<usize>(turn, SPINS), k);
    const mostLoss = <f64>(spin * fieldOf(turn, k)) + <f64>get<f32>(errors, k);
    if (load<f64>(turn, SCALE) * mostLoss < highestLogit(load<u16>(turn + 2 * k, BITS))) {
      outcome |= 1 << (TURNS + index);
    } else outcome |= u32(flip(turn, k, strip, firstRow) !== 0) << index;
  } while ((active &= active - 1) !== 0);
  return outcome;
}

/** Flips site k, and gives the later ones that may flip now. @inline */
function flip(turn: usize, k: i32, strip: usize, firstRow: usize): u32 {
  const x = load<usize>(turn, SPINS) + 4 * k;
  const spin = load<i32>(x);
  const row = firstRow + BLOCK_SIZE * k;
  const list = turn + (~spin & 4);
  const end = load<usize>(list, ENDS);
  const signs = moveMargins(turn, strip + row, v128.load32_splat(x));
  const open = (signs ^ load<u32>(turn, WERE_DOWN)) & (-2 << k);
  store<i32>(x, -spin);
  store<usize>(end, row);
  store<usize>(list, end + 4, ENDS);
  store<u32>(turn, open, OPEN);
  return open;
}
