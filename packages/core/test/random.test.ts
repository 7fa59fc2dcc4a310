import { Random } from '@cubewalk/core';
import { expect, test } from 'vitest';

const words = (random, count = 4) => Array.from({ length: count }, () => random.int32() >>> 0);

test('the generator is xoshiro128**, as worked in big integers', () => {
  const mask = 0xffffffffn;
  const rotate = (x, k) => ((x << k) | (x >> (32n - k))) & mask;
  const s = [0x9e3779b9n, 2n, 0xfffffffdn, 4n];
  const random = new Random(Uint32Array.from(s, Number));
  for (let i = 0; i < 100; i++) {
    expect(BigInt(random.int32() >>> 0)).toBe((rotate((s[1] * 5n) & mask, 7n) * 9n) & mask);
    const shifted = (s[1] << 9n) & mask;
    [s[2], s[3]] = [s[2] ^ s[0], s[3] ^ s[1]];
    [s[1], s[0]] = [s[1] ^ s[2], s[0] ^ s[3]];
    [s[2], s[3]] = [s[2] ^ shifted, rotate(s[3], 11n)];
  }
});

test('a seed, 0 too, fixes a stream, and no two seeds or streams share one', () => {
  expect(words(Random.fromSeed(0, 3))).toEqual(words(Random.fromSeed('0', 3)));
  const firsts = [0, 1, 11, -1, '', 'ab', 'abab'].flatMap((seed) =>
    [0, 1, 11].map((stream) => String(words(Random.fromSeed(seed, stream)))),
  );
  expect(new Set(firsts).size).toBe(firsts.length);
});

test('a saved state resumes where it was', () => {
  const random = Random.fromSeed(5);
  words(random);
  expect(words(new Random(random.save()))).toEqual(words(random));
});
