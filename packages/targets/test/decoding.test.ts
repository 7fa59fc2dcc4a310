import { LIMITS, logProbTable } from '@cubewalk/core';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import libraries from '../dist/reading/libraries.js';
import { fixture, zip } from './graph.js';
import { MAXCUT, SAMPLES } from './samples.js';
import { read, refusal } from './support.js';

const utf16 = (text) => Buffer.from(text, 'utf16le');

const SAVED_AS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => utf16(`\ufeff${text}`),
  'big-endian UTF-16': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 with no mark': utf16,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  tabs: (text) => text.replaceAll(' ', '\t'),
  'blank lines': (text) => `\n \n${text.replaceAll('\n', ' \n\n')}`,
  'no final newline': (text) => text.trimEnd(),
  gzip: (text) => gzipSync(text),
  'gzip in two members': (text) =>
    Buffer.concat([gzipSync(text.slice(0, 30)), gzipSync(text.slice(30))]),
  zip: (text) => zip({ model: text }),
  'gzipped UTF-16': (text) => gzipSync(utf16(`\ufeff${text}`)),
};

const GRAPHS = [
  'w-networkx-weighted.edgelist',
  'u-networkx.edgelist',
  'w-r.mtx',
  'w-r-unnamed.txt',
].map((name) => ({ text: String(fixture(name)), options: { problem: 'maxcut' } }));

test.each(Object.entries(SAVED_AS))('every format reads alike with %s', (_, save) => {
  for (const { text, options } of [...Object.values(SAMPLES), { text: MAXCUT }, ...GRAPHS]) {
    const [clean, saved] = [text, save(text)].map((content) => {
      const { format, target } = read(content, options);
      return [format, target.labels, logProbTable(target)];
    });
    expect(saved).toEqual(clean);
  }
});

test('labels survive UTF-8 and Windows-1252', () => {
  for (const bytes of [
    Buffer.from('Zürich,€–Š,1'),
    Buffer.from('Z\xfcrich,\x80\x96\x8a,1', 'latin1'),
  ]) {
    expect(read(bytes, { vartype: 'spin' }).target.labels).toEqual(['Zürich', '€–Š']);
  }
});

test('a label is one variable in a file of mixed encodings, and the guess is stated', () => {
  const bytes = Buffer.concat([
    Buffer.from('Zürich,𝜎,1\n'),
    Buffer.from('Z\xfcrich,\xe9,1', 'latin1'),
  ]);
  const { target, description } = read(bytes, { vartype: 'spin' });
  expect(target.labels).toEqual(['Zürich', '𝜎', 'é']);
  expect(description).toContain('Windows-1252');
});

test("the caller's bytes are left alone, and an error counts CR and CRLF as one line end", () => {
  const bytes = Buffer.from('2 1\r\n\r1 2 x');
  expect(refusal(() => read(bytes))).toMatch(/line 3/);
  expect(bytes.toString()).toBe('2 1\r\n\r1 2 x');
});

test('a binary file is refused as such', () => {
  expect(refusal(() => read('2 1\n1 2 1\0\0'))).toMatch(/not text/);
});

test('gzip that is cut off or has a wrong byte is refused', () => {
  const packed = gzipSync(MAXCUT, { level: 0 });
  for (let length = 2; length < packed.length; length++) {
    expect(refusal(() => read(packed.subarray(0, length)))).toMatch(
      /^model: The gzip data is damaged/,
    );
  }
  packed[packed.indexOf('1.5')] = '7'.charCodeAt(0);
  expect(refusal(() => read(packed))).toMatch(/damaged/);
});

test('the libraries for browsers take plain bytes too', () => {
  expect(libraries.csvParse().parse(new TextEncoder().encode('é,"b,c"'))).toEqual([['é', 'b,c']]);
  let text = '';
  new (libraries.fflate().Gunzip)((chunk) => (text += Buffer.from(chunk))).push(
    gzipSync('abc'),
    true,
  );
  expect(text).toBe('abc');
});

describe('limits', () => {
  test('lie above real use', () => {
    expect(LIMITS.variables).toBeGreaterThanOrEqual(4e6);
    expect(LIMITS.terms).toBeGreaterThanOrEqual(5e7);
  });

  test.each([
    '99999999999 1\n1 2 1',
    '3 99999999999\n1 2 1',
    'p qubo 0 2000000000 0 0',
    'p qubo 0 2 0 2000000000',
    'p cnf 2000000000 1',
    'p wcnf 2 2000000000 9',
    'MARKOV 2000000000',
    'MARKOV 1 2 2000000000',
    `MARKOV 40 ${'2 '.repeat(40)} 1 40`,
    '{"target": "ising", "rows": 100000, "cols": 100000, "J": 1}',
    'h 1 0\nh 2000000000 0',
    '1,'.repeat(9000),
  ])('refuse a claim beyond them: %#', (text) => {
    expect(refusal(() => read(text))).toMatch(
      new RegExp(`${LIMITS.variables}|${LIMITS.terms}|limit of 26`),
    );
  });

  test('refuse gzip by the size that it states', () => {
    const packed = gzipSync(Buffer.alloc(2 ** 20, ' '), { level: 0 });
    packed.writeUInt32LE(2 ** 30, packed.length - 4);
    expect(refusal(() => read(packed))).toMatch(/inflates to more than 256 MiB/);
  });

  test('refuse a gzip bomb that hides its size', () => {
    const member = gzipSync(Buffer.alloc(2 ** 24, ' '));
    const bomb = Buffer.concat([...new Array(64).fill(member), gzipSync('2 0')]);
    expect(refusal(() => read(bomb))).toMatch(/inflates to more than 256 MiB/);
  });
});
