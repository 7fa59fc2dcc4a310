// Visits a block by going from one site that may flip to the next, so the sites in between cost
// nothing. A flip has to wait for the one before it. So the chains queue up, for one flip at a time.
import { drawWordsOfFour } from '../../support/assembly/four-generators';
import { markOf, stripOf } from './fields';
import { BLOCK, BLOCK_SIZE, chainSize, fieldErrors, generator, GROUP, UP } from './layout';
import { findMargins, isSure, keepInnerParts, moveMargins } from './margins';
import { settle } from './settle';
import { BITS, CHAIN, ENDS, FIRST_TURN, OPEN, SPINS, TURN_SIZE, TURNS, WERE_DOWN } from './turn';

/** The turns with an open site. Each joins at most once for each site. */
const QUEUE = memory.data(4 * (TURNS * BLOCK + 1), 64);
/** Where that ends. */
const TAIL = memory.data(4, 4);

/** Updates the block's sites in turn and lists the flips, for up to `TURNS` chains from `first` on. */
export function visit(first: usize, chains: i32, block: i32): void {
  const end = FIRST_TURN + TURN_SIZE * chains;
  let tail: usize = 0;
  for (let turn = FIRST_TURN, chain = first, k = 0; k < chains; k++) {
    if (k % GROUP === 0) drawWordsOfFour(chain + generator, chainSize, turn + BITS, TURN_SIZE);
    store<usize>(turn, chain, CHAIN);
    store<u64>(turn, load<u64>(markOf(chain, block)), ENDS);
    tail = join(tail, turn, findMargins(turn, chain, block));
    turn += TURN_SIZE;
    chain += chainSize;
  }

  const strip = stripOf(block);
  const firstRow = BLOCK_SIZE * BLOCK * block;
  for (let head: usize = 0; ; head += 4) {
    head = flipWhileSure(head, tail, strip, firstRow, fieldErrors + BLOCK_SIZE * block);
    tail = load<usize>(TAIL);
    if (head === tail) break;
    const turn = load<usize>(head, QUEUE);
    const open = load<u32>(turn, OPEN);
    const k = <i32>ctz(open);
    const x = spinOf(turn, k);
    const flips = settle(turn, block, k);
    tail = join(
      tail,
      turn,
      flips ? flip(turn, k, x, load<i32>(x), strip, firstRow) : open & (open - 1),
    );
  }

  for (let turn = FIRST_TURN; turn < end; turn += TURN_SIZE) {
    const chain = load<usize>(turn, CHAIN);
    keepInnerParts(turn, chain, block);
    store<u64>(markOf(chain, block + 1), load<u64>(turn, ENDS));
  }
}

/**
 * Gives the queue's head, where that is in doubt or has reached the tail. The module exports this, to
 * keep its loop apart from calls, which would cost it its registers.
 */
export function flipWhileSure(
  head: usize,
  tail: usize,
  strip: usize,
  firstRow: usize,
  errors: usize,
): usize {
  for (; head < tail; head += 4) {
    const turn = load<usize>(head, QUEUE);
    const k = <i32>ctz(load<u32>(turn, OPEN));
    const x = spinOf(turn, k);
    const spin = load<i32>(x);
    if (!isSure(turn, k, spin, errors)) break;
    tail = join(tail, turn, flip(turn, k, x, spin, strip, firstRow));
  }
  store<usize>(TAIL, tail);
  return head;
}

/** Queues the turn if any site is open, without a branch. Gives the new tail. @inline */
function join(tail: usize, turn: usize, open: u32): usize {
  store<u32>(turn, open, OPEN);
  store<usize>(tail, turn, QUEUE);
  return tail + 4 * usize(open !== 0);
}

/** Where the spin of the block's site k lies. @inline */
function spinOf(turn: usize, k: i32): usize {
  return load<usize>(turn, SPINS) + 4 * k;
}

/** Flips site k, whose spin lies at `x`, and gives the later ones that may flip now. @inline */
function flip(turn: usize, k: i32, x: usize, spin: i32, strip: usize, firstRow: usize): u32 {
  const spins = v128.load32_splat(x);
  const row = firstRow + BLOCK_SIZE * k;
  const list = turn + ((<usize>spin) & UP);
  const end = load<usize>(list, ENDS);
  store<i32>(x, -spin);
  store<usize>(end, row);
  store<usize>(list, end + 4, ENDS);
  return (moveMargins(turn, strip + row, spins) ^ load<u32>(turn, WERE_DOWN)) & (-2 << k);
}
