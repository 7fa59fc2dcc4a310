import type { Reading, ReadOptions, Vartype } from '@cubewalk/core';
import type { PairwiseBuilder } from '../pairwise/builder.js';
import { restate } from '../pairwise/own-terms.js';
import { fileError } from '../reading/errors.js';
import type { OpenFile } from '../reading/open-file.js';
import { described, valuesOf } from '../support/wording.js';

/** Zimpl's comment. */
const OFFSET = /^ObjectiveOffset\s+([-+]?\d+(\.\d*)?(e[-+]?\d+)?)$/i;

export interface Energy {
  /** What the file held, such as "a qbsolv QUBO". */
  readonly summary: string;
  readonly terms: PairwiseBuilder;
  readonly vartype: Vartype;
  readonly labels?: readonly string[];
}

/** The reading of any file that states a quadratic energy. */
export function energyReading(
  { summary, terms, vartype, labels }: Energy,
  file: OpenFile,
  { maximize }: ReadOptions,
): Reading {
  const offset = addOffset(file, terms);
  if (maximize) file.take('the sense');
  const { target, value } = restate(terms.build(), vartype, maximize ? 1 : -1);
  const sense = maximize ? 'maximize' : 'minimize';
  const sign = maximize ? '+energy, so high energy is likely' : '−energy, so low energy is likely';
  return {
    target: { ...target, labels, objective: { name: 'energy', sense, value } },
    description: described(
      `${summary}, on ${valuesOf(vartype)} variables`,
      offset,
      `log p = ${sign}`,
    ),
  };
}

export function matrixSummary(size: number): string {
  return `a ${size}×${size} matrix Q, summed over both triangles`;
}

/** Gives the words for it. */
function addOffset(file: OpenFile, terms: PairwiseBuilder): string | undefined {
  const [comment, second] = file.take('an offset', OFFSET);
  if (second)
    throw fileError(file.name, second.line, 'This is a second ObjectiveOffset. Keep one.');
  if (!comment) return undefined;
  const word = comment.text.replace(OFFSET, '$1');
  file.checkRounding(word, Number(word), comment.line);
  terms.addConstant(Number(word));
  return `the energy includes the offset ${word} of line ${comment.line}`;
}
