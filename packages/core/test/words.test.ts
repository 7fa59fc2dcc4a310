import { Random, spinSum } from '@cubewalk/core';
import { expect, test } from 'vitest';
import {
  listChanges,
  sameWords,
  spinSumByWords,
  stateWithWords,
  UpCounter,
} from '../src/states/words.js';

test.each([1, 7, 8, 21])('words compare and count %d spins as single sites do', (d) => {
  const random = Random.fromSeed(d);
  const [x, y, sites] = [stateWithWords(d), stateWithWords(d), new Int32Array(d)];
  const [counts, expected] = [new Uint32Array(d), new Uint32Array(d)];
  const counter = new UpCounter(counts);
  for (let draw = 0; draw < 600; draw++) {
    y.set(x);
    // The last site stays down, which fills its byte.
    x.set(x.map((_, i) => (i < d - 1 ? random.spin() : -1)));
    const changes = [...x.keys()].filter((i) => x[i] !== y[i]);
    for (const other of [y, y.slice()]) {
      expect([...sites.subarray(0, listChanges(x, other, sites))]).toEqual(changes);
      expect(sameWords(x, other)).toBe(changes.length === 0);
    }
    expect(spinSumByWords(x)).toBe(spinSum(x));
    counter.add(x);
    x.forEach((spin, i) => (expected[i] += Number(spin > 0)));
  }
  counter.flush();
  expect(counts).toEqual(expected);
});
