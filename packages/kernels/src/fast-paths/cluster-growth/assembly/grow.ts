// A cluster grows in waves, with no branch on an edge. One shuffle lists a site's neighbours across
// its open edges, and a second loop takes in those of them that still have the cluster's old value.
import { seedCoins, tossCoins } from './coins';
import { candidates, coinCount, coins, members, quartets, rows, sites } from './layout';

/** By coin: the shuffle that moves the open places of a quartet to the front, and their bytes. */
const SHUFFLES = memory.data(256, 16);
const LENGTHS = memory.data(256, 16);

let nextCoin: usize = 0;

export function tabulateShuffles(): void {
  for (let coin = 0; coin < 256; coin += 16) {
    let length = 0;
    for (let byte = 0; byte < 16; byte++)
      if (((coin >> (4 + (byte >> 2))) & 1) === 0) store<u8>(SHUFFLES + coin + length++, byte);
    store<u8>(LENGTHS + coin, length);
  }
}

export function beginStep(generator: usize): void {
  seedCoins(generator);
  nextCoin = coins + coinCount;
}

/** Lists the quartet's neighbours across open edges at `out`, and gives where the list ends. @inline */
function listOpen(quartet: usize, coin: usize, out: usize): usize {
  const pattern = <usize>load<u8>(coin);
  v128.store(out, i8x16.swizzle(v128.load(quartet), v128.load(pattern, SHUFFLES)));
  return out + load<u8>(pattern, LENGTHS);
}

/**
 * Gives the seed's cluster the value `mark`, which is not its own, and gives the end of `members`.
 * With `isFlip`, every site has one of those two values, 0 and 1.
 * @inline */
export function grow(values: usize, seed: i32, mark: u32, isFlip: bool): usize {
  const old = <u32>load<u8>(values + seed);
  const lastCoin = coins + coinCount;
  const width = <usize>quartets;
  const table = rows;
  const listed = candidates;
  store<u8>(values + seed, mark);
  store<u8>(values + sites, mark);
  store<i32>(members, seed);
  let next = members;
  let end = next + 4;
  let coin = nextCoin;
  do {
    if (coin + width > lastCoin) {
      tossCoins();
      coin = coins;
    }
    let out = listed;
    if (width === 1) {
      const stop = min(end, next + 4 * (lastCoin - coin));
      do {
        out = listOpen(table + (load<usize>(next) << 4), coin++, out);
        next += 4;
      } while (next < stop);
    } else {
      do {
        let quartet = table + ((load<usize>(next) * width) << 4);
        for (const stop = coin + width; coin < stop; quartet += 16)
          out = listOpen(quartet, coin++, out);
        next += 4;
      } while (next < end && coin + width <= lastCoin);
    }
    for (let at = listed; at < out; at += 4) {
      const site = load<usize>(at);
      const value = <u32>load<u8>(values + site);
      const joins = isFlip ? value ^ mark : <u32>(value === old);
      store<u8>(values + site, isFlip ? mark : value ^ ((0 - joins) & (old ^ mark)));
      store<usize>(end, site);
      end += joins << 2;
    }
  } while (next < end);
  nextCoin = coin;
  store<u8>(values + sites, 0);
  return end;
}
