import { gzipSync } from 'node:zlib';
import { logProbTable } from '@cubewalk/core';
import { expect, test } from 'vitest';
import { bunzip2 } from '../dist/compression/bzip2.js';
import { fixture, npy, zip } from './graph.js';
import { MAXCUT } from './samples.js';
import { read, readAsync, refusal } from './support.js';

const GRAPH = { problem: 'maxcut' };
const TOO_LARGE = /^model: The \w+ data inflates to more than 256 MiB/;
const repeated = (bytes, count) => Buffer.concat(new Array(count).fill(bytes));

test('zeros may follow gzip data, and nothing else', () => {
  const expected = logProbTable(read(MAXCUT).target);
  for (const packed of [gzipSync(MAXCUT), Buffer.concat([gzipSync(MAXCUT), gzipSync('')])]) {
    for (const count of [0, 1, 2, 3, 4, 5, 8, 11, 512, 40_000]) {
      const padded = Buffer.concat([packed, Buffer.alloc(count)]);
      expect(logProbTable(read(padded).target)).toEqual(expected);
      expect(refusal(() => read(Buffer.concat([padded, Buffer.from('x')])))).toMatch(/gzip/);
    }
  }
});

test.each([
  'w-pandas.csv.xz',
  'w-networkx.edgelist.bz2',
  'w-pandas.csv.zip',
  'w-zip64.zip',
  'w-scipy-coo.npz',
])(
  '%s is refused if cut off, and with a wrong bit is refused or still the same model',
  async (name) => {
    const packed = fixture(name);
    const outcome = (bytes) =>
      readAsync(bytes, GRAPH).then(
        ({ target }) => String(logProbTable(target)),
        (error) =>
          error.name === 'InputError' && error.message.startsWith('model') ? 'refused' : error,
      );
    const whole = await outcome(packed);
    expect(whole).toMatch(/^0,/);
    for (let at = 10; at < packed.length; at++) {
      expect(await outcome(packed.subarray(0, at))).toBe('refused');
      const flipped = packed.with(at, packed[at] ^ (1 << (at % 8)));
      expect([whole, 'refused']).toContain(await outcome(flipped));
    }
  },
);

test('an archive that states a huge size is refused before it is inflated', async () => {
  const spoilt = fixture('spaces-16-MiB.xz').fill(7, 40, 80);
  await expect(readAsync(spoilt)).rejects.toThrow(/damaged/);
  await expect(readAsync(repeated(spoilt, 17))).rejects.toThrow(TOO_LARGE);
  expect(refusal(() => read(zip({ graph: MAXCUT }, { claim: 2 ** 31 })))).toMatch(TOO_LARGE);
  const arrays = Object.fromEntries([...'abc'].map((key) => [`${key}.npy`, npy([], [0])]));
  expect(refusal(() => read(zip(arrays, { claim: 2 ** 27 })))).toMatch(TOO_LARGE);
});

test('an inner layer has the limit of the file on the disk', () => {
  const inner = zip({ 'a.npy': Buffer.alloc(0) }, { claim: 2 ** 28 + 1 });
  // Seen alone, an archive of this size could hold that much.
  const end = inner.length - 22;
  const padded = Buffer.concat([
    inner.subarray(0, end),
    Buffer.alloc(2 ** 21),
    inner.subarray(end),
  ]);
  expect(refusal(() => read(gzipSync(padded)))).toMatch(TOO_LARGE);
});

test('one that hides its size is stopped where it passes its claim, or the limit', () => {
  expect(refusal(() => read(zip({ graph: Buffer.alloc(2 ** 22) }, { claim: 9 })))).toMatch(
    /damaged/,
  );
  const bomb = repeated(fixture('spaces-16-MiB.bz2'), 1000);
  expect(refusal(() => bunzip2(bomb, 2 ** 20))).toMatch(/more than 1 MiB/);
  expect(refusal(() => read(bomb))).toMatch(TOO_LARGE);
});

test("a zip's file goes by its own name, and the model by the archive's", () => {
  const { target, description } = read(zip({ 'net.LG': 'MARKOV 1 2 1 1 0 2 0 -1' }));
  expect([target.name, description]).toEqual(['model', expect.stringContaining('logarithms')]);
  expect(refusal(() => read(zip({ graph: '2 1\n1 2 x' })))).toMatch(/^model\/graph, line 2/);
});

test.each([
  [zip({ a: MAXCUT, b: MAXCUT }), /holds 2 files: "a", "b". Unpack it/],
  [zip({}), /archive is empty/],
  [zip({ a: MAXCUT }, { flags: 1 }), /"a" is encrypted/],
  [[1, 2, 3, 4].reduce((bytes) => gzipSync(bytes), MAXCUT), /more than 3 times/],
  [fixture('w-pandas.csv.xz'), /xz.*readModelAsync/],
])('an archive is refused with its cause: %#', (bytes, message) => {
  expect(refusal(() => read(bytes))).toMatch(message);
});
