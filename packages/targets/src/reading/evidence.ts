import { counted, LIMITS, type Model } from '@cubewalk/core';
import { Assignment } from '../clamping/assignment.js';
import type { Source } from '../compression/unpack.js';
import { decodeFile } from './decode.js';
import { located } from './errors.js';
import { Scanner } from './scanner.js';

/**
 * Reads a UAI evidence file into assignments for `clamp`: a count, then that many pairs of a
 * variable and its value. Older files put the number of samples first.
 */
export function readEvidence(source: Source, target: Model): [name: string, value: number][] {
  const file = decodeFile(source);
  const open = (): Scanner => new Scanner(file, { stream: true, comments: '#' });
  let words = 0;
  for (const all = open(); all.more(); words++) all.skipWord('A word');

  const scanner = open();
  const readCount = (): number => scanner.size('The number of observations', 0, LIMITS.variables);
  let count = readCount();
  let following = words - 1;
  // Pairs alone are an even number of words, so one more is the count of a single sample.
  if (count === 1 && following % 2 === 1) [count, following] = [readCount(), following - 1];
  if (following !== 2 * count) {
    throw scanner.error(
      `The count of ${count} calls for ${counted(count, 'pair')} of a variable and its value, but ` +
        `${counted(following, 'word follows', 'words follow')}. ` +
        'Fix the count; of several samples, keep one.',
    );
  }

  const isNamed = (target.embedding ?? target).valueLabels !== undefined;
  const assignment = new Assignment(target);
  return Array.from({ length: count }, () => {
    const name = scanner.word('A variable');
    const what = `The value of variable ${name}`;
    const value = isNamed ? scanner.word(what) : scanner.number(what);
    return [name, located(file.name, scanner.line, () => assignment.set(name, value))];
  });
}
