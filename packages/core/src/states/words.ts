// States that can be compared and counted several sites at a time.
import type { Spins } from '../contracts/target.js';
import { sameState } from './spins.js';

interface Views {
  readonly words: Int32Array;
  readonly longWords: BigInt64Array;
}

const views = new WeakMap<Spins, Views>();

export function stateWithWords(dimension: number): Spins {
  const longWords = new BigInt64Array(Math.ceil(dimension / 8));
  const state = new Int8Array(longWords.buffer, 0, dimension);
  views.set(state, { words: new Int32Array(longWords.buffer), longWords });
  return state;
}

/** For any two states of one length, and quick for two from `stateWithWords`. */
export function sameWords(x: Spins, y: Spins): boolean {
  const a = views.get(x)?.longWords;
  const b = views.get(y)?.longWords;
  if (!a || !b) return sameState(x, y);
  for (let k = 0, end = a.length; k < end; k++) if (a[k] !== b[k]) return false;
  return true;
}

/** Lists the sites at which two states differ, and gives their number. `sites` needs room for all. */
export function listChanges(x: Spins, y: Spins, sites: Int32Array): number {
  const a = views.get(x)?.words;
  const b = views.get(y)?.words;
  let count = 0;
  for (let k = 0, end = (x.length + 3) >> 2; k < end; k++) {
    if (a && b && a[k] === b[k]) continue;
    for (let i = 4 * k, stop = Math.min(i + 4, x.length); i < stop; i++) {
      sites[count] = i;
      // The sign bit of −|difference|, since a branch here could not be predicted.
      count += -((x[i] ^ y[i]) & 0xff) >>> 31;
    }
  }
  return count;
}

const LOW_BITS = 0x01010101;
const FULL_BYTE = 255;

/** The sum of spins from `stateWithWords`. */
export function spinSumByWords(x: Spins): number {
  const { words } = views.get(x) as Views;
  let downs = 0;
  // The product adds up a word's four sign bits in its top byte.
  for (let k = 0, end = words.length; k < end; k++)
    downs += Math.imul((words[k] >>> 7) & LOW_BITS, LOW_BITS) >>> 24;
  return x.length - 2 * downs;
}

/** Counts the spins at +1 of states from `stateWithWords`, in a byte for each site until it may overflow. */
export class UpCounter {
  private readonly downs: Uint8Array;
  private readonly words: Int32Array;
  private draws = 0;

  constructor(private readonly counts: Uint32Array) {
    this.words = new Int32Array(Math.ceil(counts.length / 4));
    this.downs = new Uint8Array(this.words.buffer, 0, counts.length);
  }

  add(x: Spins): void {
    const [{ words }, sums] = [views.get(x) as Views, this.words];
    for (let k = 0, end = sums.length; k < end; k++)
      sums[k] = (sums[k] + ((words[k] >>> 7) & LOW_BITS)) | 0;
    if (++this.draws === FULL_BYTE) this.flush();
  }

  /** Brings `counts` up to date. */
  flush(): void {
    const { counts, downs, draws } = this;
    for (let i = 0; i < counts.length; i++) counts[i] += draws - downs[i];
    downs.fill(0);
    this.draws = 0;
  }
}
