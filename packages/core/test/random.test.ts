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

const distinct = (randoms) => new Set(randoms.map((random) => String(random.save()))).size;

test.for([41, 64, 128, 250, 300, 5000])(
  'seeds of %d characters give distinct streams',
  (length) => {
    const source = Random.fromSeed(length);
    const streams = Array.from({ length: 10 }, () => {
      const seed = Array.from({ length }, () => source.below(16).toString(16)).join('');
      return Array.from({ length: 64 }, (_, k) => [
        Random.fromSeed(seed, k),
        Random.fromSeed(seed, `start ${k}`),
        Random.fromSeed(`${seed}${k}`),
        Random.fromSeed(1, `${seed}${k}`),
      ]);
    }).flat(2);
    expect(distinct(streams)).toBe(streams.length);
  },
);

test('characters that share their low byte are different seeds, and different streams', () => {
  const texts = ['1', 'б', 'ı', '\u4e31', '\ud831', '😀', '=\0', 'é', 'ǩ'];
  const streams = texts.flatMap((text) => [Random.fromSeed(text), Random.fromSeed(0, text)]);
  expect(distinct(streams)).toBe(streams.length);
});

test.for([
  [0, 0, [17998189, 840145918, 2952293972, 344775552]],
  [-Number.MAX_SAFE_INTEGER, 63, [2799472302, 3726652807, 2055058153, 2830371065]],
  [0.1, 'start 3', [2668836890, 3185353286, 3383239634, 4232355990]],
  ['run 7', 1, [3066590134, 2659667710, 1180660391, 4100611556]],
  ['café', 2, [1496756887, 3786739529, 4181731661, 3454199299]],
  ['0123456789abcdef0123456789abcdef01234567', 12, [4203964522, 1977623238, 486894663, 3362538196]],
])('seed %s keeps its released stream', ([seed, stream, state]) => {
  expect([...Random.fromSeed(seed, stream).save()]).toEqual(state);
});
