import { Random } from '@cubewalk/core';
import { expect, test } from 'vitest';
import { parseShortDecimal } from '../dist/reading/numbers.js';

const parse = (text) => parseShortDecimal(new TextEncoder().encode(text), 0, text.length);

test('a decimal of up to 20 digits is read as Number reads it', () => {
  const random = Random.fromSeed('decimals');
  const texts = Array.from({ length: 100_000 }, (_, k) => {
    if (k % 2 === 0)
      return String(random.spin() * (0.001 + random.uniform()) * 10 ** random.below(9));
    const digits = Array.from({ length: 14 + random.below(7) }, () => random.below(10));
    return digits.toSpliced(random.below(14), 0, '.').join('');
  });
  const values = texts.map(parse);
  expect(texts.filter((text, k) => values[k] !== Number(text) && !Number.isNaN(values[k]))).toEqual(
    [],
  );
  // Only exact ties between two doubles are passed on.
  expect(values.filter(Number.isNaN).length).toBeLessThan(texts.length / 1000);
});

test.each([
  '9007199254740993',
  '4503599627370496.5',
  '1.000000000000000000001',
  '1e3',
  '-',
  '1.2.3',
])('%s is left to the general reader', (text) => expect(parse(text)).toBeNaN());
