// Marginals and their errors come from counts over a few blocks of consecutive draws. As a run
// grows, neighbouring blocks merge, so the memory does not grow with it. The blocks depend on the
// number of draws alone, never on where the run was paused.

export type Counts = Uint8Array | Uint16Array | Uint32Array;

export interface Block {
  /** The feasible draws in the block. */
  draws: number;
  /** Of those, the ones with site i at +1, or in a categorical model with entry i's value. */
  readonly ups: Counts;
}

/** Blocks of all chains together, at most. At least half as many are there for an error bar. */
const BLOCKS = 64;
const MIN_PER_CHAIN = 4;

/** The power of two that cuts a chain of so many draws into few enough blocks. */
export function blockSizeFor(draws: number, chains: number): number {
  const most = Math.max(MIN_PER_CHAIN, Math.ceil(BLOCKS / chains));
  let size = 1;
  while (size * most < draws) size *= 2;
  return size;
}

/** Few enough that a piece's counts fit in bytes. */
const DRAWS_OF_A_PIECE = 128;

/** Where counts take much memory, a segment ends before it would bring many pieces, or wide ones. */
export function drawsOfLargeSegment(done: number): number {
  const doubled = 2 ** Math.ceil(Math.log2(Math.max(done + 1, MIN_PER_CHAIN)));
  return Math.min(doubled - done, DRAWS_OF_A_PIECE - (done % DRAWS_OF_A_PIECE));
}

/** A copy of the counts, in the narrowest array that so many draws cannot overflow. */
export function narrowCounts(counts: Counts, draws: number): Counts {
  if (draws < 2 ** 8) return new Uint8Array(counts);
  return draws < 2 ** 16 ? new Uint16Array(counts) : new Uint32Array(counts);
}

/** Adds a block, or a piece of one, at its place in a chain's list. The list may keep and change it. */
export function addBlock(blocks: Block[], index: number, piece: Block): void {
  const block = (blocks[index] ??= piece);
  if (block === piece) return;
  const draws = block.draws + piece.draws;
  const fits = draws < 2 ** (8 * block.ups.BYTES_PER_ELEMENT);
  const ups = fits ? block.ups : narrowCounts(block.ups, draws);
  blocks[index] = { draws, ups };
  for (let i = 0; i < ups.length; i++) ups[i] += piece.ups[i];
}

/** Uses the blocks up. */
export function mergeBlocks(blocks: Block[], oldSize: number, size: number): Block[] {
  if (size === oldSize) return blocks;
  const merged: Block[] = [];
  blocks.forEach((block, index) => addBlock(merged, Math.floor((index * oldSize) / size), block));
  return merged;
}
