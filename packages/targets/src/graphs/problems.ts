// The models that `--problem` makes of a graph.
import {
  counted,
  InputError,
  pairwiseTarget,
  type GraphProblem,
  type Pairwise,
  type Reading,
  type ReadOptions,
  type Spins,
  type Target,
} from '@cubewalk/core';
import { FactorBuilder } from '../factors/factors.js';
import { factorTarget } from '../factors/target.js';
import { PairwiseBuilder } from '../pairwise/builder.js';
import { restate } from '../pairwise/own-terms.js';
import type { OpenFile } from '../reading/open-file.js';
import { described, maximizeNote, quote, valuesOf } from '../support/wording.js';
import { addEdges } from './edges.js';
import { pairsOf, vertexName, type Graph, type TermSink } from './graph.js';

export const ADD_PROBLEM = 'add --problem maxcut, ising or independent-set';

type Problem = (graph: Graph, file: OpenFile, options: ReadOptions) => Reading;

const PROBLEMS: Record<GraphProblem, Problem> = {
  maxcut,
  ising,
  'independent-set': independentSet,
};

export function graphReading(graph: Graph, file: OpenFile, options: ReadOptions): Reading {
  const { problem } = options;
  if (problem === undefined) {
    throw new InputError(
      `This reads as ${graph.summary}, which does not say what it means: ${ADD_PROBLEM}.`,
    );
  }
  if (graph.fields?.values.some((field) => field !== 0) && problem !== 'ising')
    file.warn(`The ${graph.fields.name} was not used: only --problem ising has fields.`);
  const { target, description } = PROBLEMS[problem](graph, file, options);
  return {
    target: { ...target, labels: graph.labels },
    description: described(graph.summary, description, maximizeNote(options)),
  };
}

/** Gathers edges for log p = the weight of the cut. */
export class CutBuilder implements TermSink {
  private readonly terms: PairwiseBuilder;
  private loops = 0;

  constructor(size: number) {
    this.terms = new PairwiseBuilder(size);
  }

  addTerm(i: number, j: number, weight: number): void {
    if (i === j) return void this.loops++;
    // An edge is cut where (1 − xᵢxⱼ)/2 is 1.
    this.terms.addConstant(weight / 2);
    this.terms.addCoupling(i, j, -weight / 2);
  }

  /** `graph` is the words for the graph, given how many pairs it joins. */
  build(graph: (pairs: number) => string): Reading {
    const form = this.terms.build();
    const aside = this.loops > 0 ? ` (${counted(this.loops, 'loop')}, which no cut crosses)` : '';
    return {
      target: {
        ...pairwiseTarget(form),
        objective: { name: 'cut', sense: 'maximize', value: (x) => cutWeight(form, x) },
      },
      description: described(
        graph(form.neighbours.length / 2) + aside,
        'log p = +cut, so large cuts are likely',
      ),
    };
  }
}

function cutWeight({ offsets, neighbours, couplings }: Pairwise, x: Spins): number {
  let weight = 0;
  for (let i = 0; i < x.length; i++) {
    if (x[i] < 0) continue;
    for (let k = offsets[i]; k < offsets[i + 1]; k++) {
      if (x[neighbours[k]] < 0) weight -= 2 * couplings[k];
    }
  }
  return weight;
}

export function graphSize(vertices: number, edges: number): string {
  return `${counted(vertices, 'vertex', 'vertices')} and ${counted(edges, 'edge')}`;
}

function maxcut(graph: Graph, file: OpenFile, { vartype }: ReadOptions): Reading {
  const { size } = graph.entries;
  const cut = new CutBuilder(size);
  addEdges(graph, file, cut);
  const reading = cut.build((pairs) => `max-cut on ${graphSize(size, pairs)}`);
  // A cut is the same whatever its two sides are called.
  return { ...reading, target: { ...reading.target, vartype } };
}

function ising(graph: Graph, file: OpenFile, options: ReadOptions): Reading {
  const vartype = graph.vartype ?? options.vartype;
  if (!vartype) {
    throw new InputError(
      'An Ising model on ±1 is not the same as one on 0/1. Add --vartype spin or --vartype binary.',
    );
  }
  const { fields, entries } = graph;
  const terms = new PairwiseBuilder(entries.size);
  addEdges(graph, file, terms);
  const columns = entries.columns.view();
  const diagonal = entries.rows.view().some((row, k) => row === columns[k]) && 'diagonal';
  if (diagonal && fields)
    file.warn(`Both the diagonal and the ${fields.name} hold fields, and they add up.`);
  for (let i = 0; fields && i < entries.size; i++) terms.addField(i, fields.values[i]);
  const form = terms.build();
  const origin = [diagonal, fields?.name].filter(Boolean).join(' and the ');
  return {
    target: restate(form, vartype, 1).target,
    description: described(
      `an Ising model of ${counted(form.neighbours.length / 2, 'coupling')}, on ${valuesOf(vartype)} variables`,
      `log p = +Σ J v v${origin && ' + Σ h v'}, with each pair once${origin && ` and h from the ${origin}`}`,
    ),
  };
}

function independentSet(graph: Graph, file: OpenFile, options: ReadOptions): Reading {
  const { size, zeros } = graph.entries;
  const factors = new FactorBuilder();
  const gain = Float64Array.of(0, 1);
  for (let i = 0; i < size; i++) factors.addTable([i], gain);
  let edges = 0;
  pairsOf(graph.entries)(({ i, j }) => {
    factors.addClause([-(i + 1), -(j + 1)], Infinity);
    if (i !== j) return void edges++;
    const loop = `Vertex ${quote(vertexName(graph, i))} has a loop, as others may,`;
    file.warn(
      `${loop} and so is in no independent set. Remove the loop to allow it.`,
      undefined,
      'loop',
    );
  });
  if (zeros > 0 && graph.kind === 'list')
    file.warn(`An edge of weight 0 is taken as no edge, and the list has ${zeros}.`);
  const isWeighted = graph.entries.weights.view().some((weight) => weight !== 1);
  const target = factorTarget(factors.build(size), options);
  const objective: Target['objective'] = {
    name: 'size',
    sense: 'maximize',
    value: (x) => x.reduce((count, spin) => count + Number(spin > 0), 0),
  };
  return {
    target: { ...target, vartype: 'binary', objective },
    description: described(
      `independent sets of ${graphSize(size, edges)}${isWeighted ? ', whatever their weights' : ''}`,
      'log p = +size of the set, which is the vertices at 1',
      target.source.penalty,
    ),
  };
}
