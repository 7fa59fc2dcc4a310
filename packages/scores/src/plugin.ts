import type { Plugin } from '@cubewalk/core';
import { denoiserScore } from './denoiser.js';
import { gibbsScore } from './gibbs.js';
import { glauberScore } from './glauber.js';
import { steinScore } from './stein.js';

export const scoresPlugin: Plugin = {
  name: '@cubewalk/scores',
  scores: {
    stein: {
      summary: "the gradient of the target's continuation to real x",
      categorical: true,
      parameters: {},
      create: steinScore,
    },
    gibbs: {
      summary: 'x·softplus(2x·glauber): makes dula exact as eta → 0',
      categorical: true,
      parameters: {},
      create: gibbsScore,
    },
    glauber: {
      summary: 'the central difference of log p: makes dups exact as eta → 0',
      categorical: true,
      parameters: {},
      create: glauberScore,
    },
    denoiser: {
      summary: "from the model's denoiser, or a small target's ideal one: for dups",
      takesEta: true,
      parameters: {
        alpha: { type: 'number', optional: true, summary: 'the noise level; 1/eta unless given' },
      },
      create: (model, { alpha }, eta) =>
        denoiserScore(model, (alpha as number | undefined) ?? (eta && 1 / eta)),
    },
  },
};
