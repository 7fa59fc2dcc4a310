import { LIMITS, type Parameter, type Plugin } from '@cubewalk/core';
import { bif } from './formats/bif/bif.js';
import { bqm } from './formats/bqm.js';
import { coo } from './formats/coo.js';
import { dimacs } from './formats/dimacs/dimacs.js';
import { dimacsGraph } from './formats/graphs/dimacs-graph.js';
import { edgelist } from './formats/graphs/edgelist.js';
import { mtx } from './formats/graphs/matrix-market.js';
import { biqmac, maxcut } from './formats/graphs/rudy.js';
import { json } from './formats/json.js';
import { npy, npz } from './formats/numpy/numpy.js';
import { onnx } from './formats/onnx.js';
import { qbsolv } from './formats/qbsolv.js';
import { table } from './formats/table/table.js';
import { uai } from './formats/uai.js';
import { bits } from './models/bits.js';
import { curieWeiss } from './models/curie-weiss.js';
import { ising } from './models/ising.js';
import { mixture } from './models/mixture.js';
import { pairwise } from './models/pairwise.js';
import { potts } from './models/potts.js';
import { rbm } from './models/rbm.js';
import { sk } from './models/sk.js';

const d: Parameter = { type: 'integer', min: 1, summary: 'the number of spins' };
const beta: Parameter = { type: 'number', summary: 'the strength' };
const vartype: Parameter = { type: 'string', default: 'spin', summary: 'spin or binary' };
const optional = (type: Parameter['type'], summary: string): Parameter => ({
  type,
  summary,
  optional: true,
});

export const targetsPlugin: Plugin = {
  name: '@cubewalk/targets',
  targets: {
    bits: {
      summary: 'independent spins: log p = beta·S, where S is the sum of the spins',
      parameters: { d, beta },
      create: bits,
    },
    mixture: {
      summary: 'two opposite modes: log p = log(2 cosh(beta·S))',
      parameters: { d, beta },
      create: mixture,
    },
    ising: {
      summary: 'a square lattice: log p = J·(sum of x·y over edges) + h·S',
      parameters: {
        rows: { type: 'integer', min: 1 },
        cols: { type: 'integer', min: 1 },
        J: { type: 'number', summary: 'the coupling' },
        h: { type: 'number', default: 0, summary: 'the field' },
        periodic: { type: 'boolean', default: false },
      },
      create: ising,
    },
    potts: {
      summary: 'a lattice of q values: log p = J·(edges with equal ends) + h·(sites at value 0)',
      parameters: {
        rows: { type: 'integer', min: 1 },
        cols: { type: 'integer', min: 1 },
        q: { type: 'integer', min: 1, max: LIMITS.values, summary: 'the number of values' },
        J: { type: 'number', summary: 'the coupling' },
        h: { type: 'number', default: 0, summary: 'the field' },
        periodic: { type: 'boolean', default: false },
      },
      examples: [
        { rows: 2, cols: 2, q: 3, J: 0.8, h: 0.3 },
        { rows: 3, cols: 4, q: 5, J: -0.6, periodic: true },
      ],
      create: potts,
    },
    'curie-weiss': {
      summary: 'all spins coupled: log p = beta·(S − b)²',
      parameters: { d, beta, b: { type: 'number', default: 0, summary: 'the centre' } },
      create: curieWeiss,
    },
    sk: {
      summary: 'a Sherrington-Kirkpatrick glass: each pair coupled by beta·N(0, 1)/√d',
      parameters: {
        d,
        beta: { ...beta, default: 1 },
        h: { type: 'number', default: 0, summary: 'the field' },
        seed: { type: 'string', default: '0', summary: 'picks the couplings' },
      },
      create: sk,
    },
    pairwise: {
      summary: 'any quadratic log p, with a list of edges or a matrix, from a JSON file',
      parameters: {
        d: { ...d, optional: true },
        fields: optional('json', 'one number for all variables, or one each'),
        edges: optional('json', 'rows [i, j, weight], counted from 0'),
        couplings: optional('json', 'a symmetric matrix, in which a pair counts once'),
        constant: { type: 'number', default: 0 },
        labels: optional('json', 'the names of the variables'),
        vartype,
      },
      examples: [
        {
          fields: [0.3, -0.2, 0.5],
          edges: [
            [0, 1, 0.7],
            [1, 2, -0.4],
          ],
          constant: 1,
        },
        {
          fields: 0.4,
          couplings: [
            [0, -1.2],
            [-1.2, 0],
          ],
          vartype: 'binary',
        },
      ],
      create: pairwise,
    },
    rbm: {
      summary: 'a restricted Boltzmann machine with its hidden units summed out',
      parameters: {
        visible: optional('integer', 'the number of visible units'),
        hidden: optional('integer', 'the number of hidden units'),
        seed: optional('string', 'picks random weights; 0 unless given'),
        scale: optional('number', 'their standard deviation; 1/√visible unless given'),
        weights: optional('json', 'given weights, a row for each hidden unit'),
        visibleBias: optional('json', 'one number for all visible units, or one each'),
        hiddenBias: optional('json', 'one number for all hidden units, or one each'),
        vartype,
      },
      examples: [
        { visible: 5, hidden: 3, visibleBias: 0.2, hiddenBias: -0.3 },
        { visible: 4, hidden: 6, visibleBias: -0.5, hiddenBias: 0.4, vartype: 'binary' },
      ],
      create: rbm,
    },
  },
  formats: {
    ...{ maxcut, biqmac, qbsolv, coo, bqm, table, uai, bif, dimacs, json },
    ...{ edgelist, 'dimacs-graph': dimacsGraph, mtx, npy, npz, onnx },
  },
};
