// A flip is only noted. A block's fields take in the noted flips when its turn comes again, in one
// long loop that keeps them in registers, over a strip of the matrix that all chains share.
//
// A journal holds the address of its end, then for each block the address up to which that has read,
// then the entries: each the offset of a site's row within a strip.
import { get, set } from '../../support/assembly/arrays';
import { addRows } from '../../support/assembly/rows';
import { BLOCK, BLOCK_SIZE, downs, fields, strips, ups, width } from './layout';

/** @inline */
function marksOf(journal: usize): usize {
  return journal + 4;
}

/** @inline */
function entriesOf(journal: usize): usize {
  return marksOf(journal) + 4 * (width / BLOCK);
}

export function clear(journal: usize): void {
  for (let at = journal; at < entriesOf(journal); at += 4) store<usize>(at, entriesOf(journal));
}

/** @inline */
export function note(journal: usize, site: i32): void {
  const end = load<usize>(journal);
  store<usize>(end, BLOCK_SIZE * site);
  store<usize>(journal, end + 4);
}

/** @inline */
export function lengthOf(journal: usize): i32 {
  return (<i32>(load<usize>(journal) - entriesOf(journal))) >> 2;
}

/** Between two sweeps: drops what every block has read, which leaves an entry a site at most. */
export function rewind(journal: usize): void {
  const entries = entriesOf(journal);
  const unread = load<usize>(marksOf(journal));
  memory.copy(entries, unread, load<usize>(journal) - unread);
  for (let at = journal; at < entries; at += 4) {
    store<usize>(at, load<usize>(at) - (unread - entries));
  }
}

/** @inline */
export function stripOf(block: i32): usize {
  return strips + BLOCK_SIZE * width * block;
}

const SINK = memory.data(4);

/** Reads a strip in order. Where most rows will be needed, that is far quicker than missing each. */
export function fetchStrip(block: i32): void {
  let sink = 0;
  for (let at = stripOf(block), end = stripOf(block + 1); at < end; at += BLOCK_SIZE) {
    sink += load<i32>(at) + load<i32>(at, 64);
  }
  store<i32>(SINK, sink);
}

/** Brings the block's fields up to date. */
export function catchUp(chain: usize, block: i32): void {
  const own = chain + fields + BLOCK_SIZE * block;
  const up = markRead(chain + ups, block);
  const down = markRead(chain + downs, block);
  addRows<i32>(
    own,
    own,
    stripOf(block),
    up,
    load<usize>(chain + ups),
    down,
    load<usize>(chain + downs),
  );
}

/** Gives the first entry that the block had not read. @inline */
export function markRead(journal: usize, block: i32): usize {
  const unread = get<usize>(marksOf(journal), block);
  set<usize>(marksOf(journal), block, load<usize>(journal));
  return unread;
}
