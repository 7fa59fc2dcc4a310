// What one weight has a pair that a file lists twice?
import { InputError } from '@cubewalk/core';
import type { OpenFile } from '../reading/open-file.js';
import { quote } from '../support/wording.js';
import { pairsOf, vertexName, type Graph, type Pair, type TermSink } from './graph.js';

/** Mirror images may differ by single precision, or by the rounding of the largest entry. */
const OWN_ROUNDING = 1e-6;
const LARGEST_ROUNDING = 1e-12;

/** The first pair of each sort, off the diagonal. */
type Survey = Partial<Record<'mirrored' | 'unequal' | 'oneSided' | 'repeated', Pair>>;

/** Hands each edge and each loop to `sink` once, with its weight. */
export function addEdges(graph: Graph, file: OpenFile, sink: TermSink): void {
  const forEachPair = pairsOf(graph.entries);
  const weightOf = ruleFor(graph, file, () => surveyOf(graph, forEachPair));
  forEachPair((pair) => sink.addTerm(pair.i, pair.j, weightOf(pair)));
}

const sum = ({ upper, lower }: Pair): number => upper + lower;
const once = (pair: Pair): number =>
  pair.uppers > 0 && pair.lowers > 0 ? pair.upper / 2 + pair.lower / 2 : sum(pair);

function ruleFor(graph: Graph, file: OpenFile, survey: () => Survey): (pair: Pair) => number {
  if (graph.kind === 'set') return () => 1;
  const { mirrored, unequal, oneSided, repeated } = survey();
  const named = (i: number, j: number): string =>
    `(${quote(vertexName(graph, i))}, ${quote(vertexName(graph, j))})`;
  if (graph.kind === 'matrix') {
    if (unequal) {
      const { i, j, upper, lower } = unequal;
      throw new InputError(
        `The matrix is neither symmetric nor triangular: entry ${named(i, j)} is ${upper} and ` +
          `${named(j, i)} is ${lower}. Save (A + Aᵀ)/2 for their mean, or A + Aᵀ for their sum.`,
      );
    }
    if (mirrored && oneSided) {
      file.warn(
        `The matrix is symmetric only in part: the pair ${named(oneSided.i, oneSided.j)} is 0 in ` +
          'one direction. Each pair counts once, with the weight that is not 0.',
      );
    }
    return once;
  }
  if (mirrored && !unequal && !oneSided && !repeated) {
    file.warn(
      'Every edge is listed in both directions with one weight, and counts once. If the two are ' +
        'to add up, list their sum.',
    );
    return once;
  }
  const twice = unequal ?? repeated ?? mirrored;
  if (twice) {
    file.warn(
      `The edge ${named(twice.i, twice.j)} is listed more than once, as others may be, and its ` +
        'weights add up. If it is one edge, list it once.',
    );
  }
  return sum;
}

function surveyOf({ entries }: Graph, forEachPair: ReturnType<typeof pairsOf>): Survey {
  const largest = entries.weights.view().reduce((most, w) => Math.max(most, Math.abs(w)), 0);
  const found: Survey = {};
  forEachPair((pair) => {
    const { i, j, upper, lower, uppers, lowers } = pair;
    if (i === j) return;
    const slack = Math.max(OWN_ROUNDING * Math.abs(upper), LARGEST_ROUNDING * largest);
    const differ = Math.abs(upper - lower) > slack;
    if (uppers > 1 || lowers > 1) found.repeated ??= { ...pair };
    if (uppers > 0 && lowers > 0) found[differ ? 'unequal' : 'mirrored'] ??= { ...pair };
    else if (differ) found.oneSided ??= { ...pair };
  });
  return found;
}
