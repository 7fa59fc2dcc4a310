import type { Plugin } from '@cubewalk/core';
import { blockGibbs } from './blocked/block-gibbs.js';
import { swendsenWang } from './clusters/swendsen-wang.js';
import { wolff } from './clusters/wolff.js';
import { gwg } from './informed/gwg.js';
import { dmala } from './langevin/dmala.js';
import { dmaps } from './langevin/dmaps.js';
import { dula } from './langevin/dula.js';
import { dups } from './langevin/dups.js';
import { proximal } from './langevin/proximal.js';
import { gibbsSweep } from './single-site/gibbs-sweep.js';
import { gibbs } from './single-site/gibbs.js';
import { glauberDynamics } from './single-site/glauber-dynamics.js';

const takes = { score: true, eta: 'required' } as const;
const parameters = {};
const categorical = true;

export const kernelsPlugin: Plugin = {
  name: '@cubewalk/kernels',
  kernels: {
    gibbs: {
      summary: 'exact; redraws one random site, and is damped where eta is given',
      takes: { eta: 'optional' },
      parameters,
      categorical,
      create: gibbs,
    },
    'gibbs-sweep': {
      summary: 'exact; redraws every site in order',
      parameters,
      categorical,
      create: gibbsSweep,
    },
    'glauber-dynamics': {
      summary: 'exact; one unit of time of the continuous-time jump process',
      parameters,
      categorical,
      create: glauberDynamics,
    },
    dula: {
      summary: 'biased; flips all sites independently, guided by the score',
      takes,
      parameters,
      categorical,
      create: dula,
    },
    dmala: {
      summary: 'exact; dula with a Metropolis step',
      takes,
      parameters,
      categorical,
      create: dmala,
    },
    dups: {
      summary: 'biased; adds noise, then denoises with the score',
      takes,
      parameters,
      categorical,
      create: dups,
    },
    dmaps: {
      summary: 'exact; dups with a Metropolis step',
      takes,
      parameters,
      categorical,
      create: dmaps,
    },
    proximal: {
      summary: 'exact; adds noise, then denoises by enumeration (small d only)',
      takes: { eta: 'required' },
      parameters,
      create: proximal,
    },
    gwg: {
      summary: 'exact; Gibbs with Gradients: flips one site, chosen by the score',
      takes: { score: true },
      parameters,
      categorical,
      create: gwg,
    },
    'block-gibbs': {
      summary: "exact; redraws an RBM's hidden layer, then its visible one",
      parameters,
      create: blockGibbs,
    },
    wolff: {
      summary: 'exact; moves one cluster after another, in an Ising or Potts model',
      parameters: {
        clusters: {
          type: 'integer',
          min: 1,
          optional: true,
          summary: 'of one step; by default, enough to cover the sites about 1.5 times',
        },
      },
      examples: [{}, { clusters: 1 }],
      categorical,
      create: (setup, { clusters }) => wolff(setup, clusters as number | undefined),
    },
    'swendsen-wang': {
      summary: 'exact; splits an Ising or Potts model into clusters, and redraws each',
      parameters,
      categorical,
      create: swendsenWang,
    },
  },
};
