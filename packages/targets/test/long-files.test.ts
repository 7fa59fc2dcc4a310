// A long file's plain lines are read in WebAssembly, and must come out as a short file's would.
import { Random } from '@cubewalk/core';
import { expect, test } from 'vitest';
import { findByte } from '../dist/reading/bulk/find-byte.js';
import { PlainTerms } from '../dist/reading/bulk/plain-terms.js';
import { read, refusal } from './support.js';

const EDGES = 20_000;
const digits = (random, length) => Array.from({ length }, () => random.below(10)).join('');

/** A path, with a line for each edge. */
const path = (line) => [
  `${EDGES + 1} ${EDGES}`,
  ...Array.from({ length: EDGES }, (_, k) => line(k + 1, k + 2)),
];
const plain = () => path((i, j) => `${i} ${j} 0.25`);

test('a decimal of any length is the double that Number gives, or is left to the scanner', () => {
  const random = Random.fromSeed(1);
  const words = Array.from({ length: 100_000 }, () => {
    const whole = digits(random, (random.below(8) ** 2) >> 2);
    const zeros = '0'.repeat((random.below(8) ** 2) >> 3);
    return `${random.below(2) ? '-' : ''}${whole}.${zeros}${digits(random, 1 + random.below(19))}`;
  });
  // Halfway between two doubles, and just off that.
  words.push('4503599627370496.5', '4503599627370497.5', '4503599627370496.51', '7', '7.', '-0');
  const bytes = Buffer.from(words.map((word) => `1 2 ${word}\n`).join(''));
  const terms = new PlainTerms(bytes, 1, 2);
  let taken = 0;
  for (let k = 0, at = 0; k < words.length; at += words[k++].length + 5) {
    terms.read(at, 1);
    taken += terms.count;
    if (terms.count > 0 && !Object.is(terms.numbers[2], Number(words[k])))
      expect.fail(`${words[k]} was read as ${terms.numbers[2]}.`);
  }
  expect(taken).toBeGreaterThan(0.6 * words.length);
});

test('plain lines and others may alternate', () => {
  const random = Random.fromSeed(2);
  const weights = Array.from({ length: EDGES }, () => random.normal() * 10 ** -random.below(9));
  const forms = [
    (i, j, w) => `${i}\t${j}  ${w} \t`,
    (i, j, w) => `  ${i} ${j} ${w}`,
    (i, j, w) => `0${i} ${j}.0 ${w.toExponential()}`,
    (i, j, w) => `${i} ${j} ${w} # 1 1 1`,
    (i, j, w) => `\n% 2 2 2\n${i} ${j} ${w}`,
  ];
  const lines = path(
    (i, j) => forms[random.below(40)]?.(i, j, weights[i - 1]) ?? `${i} ${j} ${weights[i - 1]}`,
  );
  for (const text of [lines.join('\n'), `${lines.join('\r\n')}\r\n`]) {
    const { target, format, warnings } = read(text);
    expect([format, warnings]).toEqual(['maxcut', []]);
    expect([...target.pairwise.couplings]).toEqual(weights.flatMap((w) => [-w / 2, -w / 2]));
  }
});

test.each([
  ['0 5 1', 'The first vertex must be an integer from 1 to 20001, but is "0".'],
  ['5 20002 1', 'The second vertex must be an integer from 1 to 20001, but is "20002".'],
  ['5 4294967302 1', 'The second vertex must be an integer from 1 to 20001, but is "4294967302".'],
  ['5 6', 'The weight is missing.'],
  ['5 6 -', 'The weight must be a finite number, but is "-".'],
  ['5 6 .', 'The weight must be a finite number, but is ".".'],
  ['5 6 1.2.3', 'The weight must be a finite number, but is "1.2.3".'],
  ['5 6 1 7', '"7" is too much for a line of the form "i j w".'],
])('"%s" deep in the file is refused at its line', (line, cause) => {
  expect(refusal(() => read(plain().with(12_345, line).join('\n')))).toContain(
    `line 12346: ${cause}`,
  );
});

test('a line too many, a loop and a rounded weight are found at their lines', () => {
  const text = (lines) => `${lines.join('\n')}\n`;
  expect(refusal(() => read(text([...plain(), '1 3 1'])))).toMatch(
    /^model, line 20002: .*one more/,
  );
  expect(read(text(plain().with(9000, '7 7 1')))).toMatchObject({
    format: 'biqmac',
    warnings: [expect.stringMatching(/^model, line 9001: This entry is on the diagonal/)],
  });
  expect(read(text(plain().with(9000, '7 9 9007199254740993'))).warnings).toContainEqual(
    expect.stringMatching(/^model, line 9001: .* exceeds 2⁵³/),
  );
});

test.each([0, 15, 16, 32_767, 32_768, 70_000, 70_002])('a byte at %i is found', (place) => {
  const bytes = new Uint8Array(70_003).fill(65);
  expect([findByte(bytes, 0), findByte(bytes, 0x80, 0xff)]).toEqual([-1, -1]);
  expect(findByte(bytes.with(place, 0), 0)).toBe(place);
  expect(findByte(bytes.with(place, 0xff).with(-1, 0x80), 0x80, 0xff)).toBe(place);
});
