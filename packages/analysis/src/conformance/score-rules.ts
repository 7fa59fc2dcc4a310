import {
  isTarget,
  type Kernel,
  type Model,
  type Score,
  type Spins,
  type Target,
} from '@cubewalk/core';
import { statementsFor } from '../bounds/check-bounds.js';
import {
  entryName,
  requireClose,
  requireEquivariant,
  requireWriter,
  written,
  type Writer,
} from './compare.js';
import { Fault, where, type Case, type Rule } from './rule.js';
import { trueGain } from './target/case.js';

export interface ScoreCase extends Case {
  readonly target: Model;
  readonly states: readonly Spins[];
  readonly score: Score;
  rebuild(): Score;
}

function requireSame({ target, states, score }: ScoreCase, other: Writer, words: string): void {
  for (const x of states) {
    const wanted = written(other, x, target);
    written(score, x, target).forEach((value, i) =>
      requireClose(x, [`the score of ${entryName(target, i)} is`, value], [words, wanted[i]]),
    );
  }
}

export const SCORE_RULES: readonly Rule<ScoreCase>[] = [
  {
    name: 'values',
    claim: 'It writes a finite number for every site, from the state alone',
    basic: true,
    verify: (instance) => requireWriter('the score', instance, instance.score),
  },
  {
    name: 'rebuild',
    claim: 'The same target gives the same score, as threads need',
    verify: (instance) => requireSame(instance, instance.rebuild(), 'a second one gives'),
  },
  {
    name: 'alignment',
    claim: "xᵢsᵢ is its alignment of the site's flip gain",
    select: where(
      ({ score, target }) => score.alignment && isTarget(target) && !target.cardinalities,
    ),
    verify({ target, states, score }) {
      for (const x of states) {
        written(score, x).forEach((value, i) => {
          const { gain, size } = trueGain(target as Target, x, i);
          requireClose(
            x,
            [`xᵢsᵢ of site ${i} is`, x[i] * value],
            ['the alignment of its flip gain is', score.alignment?.(gain) ?? NaN],
            size,
          );
        });
      }
    },
  },
  {
    name: 'gradient',
    claim: "It is the target's gradient",
    select: where(({ score }) => score.isGradient),
    verify(instance) {
      const { target } = instance;
      if (!target.gradient) throw new Fault('It declares isGradient, but the target has none.');
      requireSame(instance, target.gradient.bind(target), 'the gradient is');
    },
  },
  {
    name: 'symmetric',
    claim: 'Permuting the sites permutes the score alike',
    select: where(
      ({ score, target }) => score.symmetric && target.exchangeable && !target.cardinalities,
    ),
    verify: ({ states, score }, { random }) =>
      requireEquivariant('the score', states, score, random),
  },
  {
    name: 'traits',
    claim: 'The bounds that it lists exist',
    select: where(({ score }) => score.bounds?.length),
    verify: ({ score }) => void statementsFor({ bounds: score.bounds } as Kernel),
  },
];
