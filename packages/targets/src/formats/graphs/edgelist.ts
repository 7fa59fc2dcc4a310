// Edge lists with no header, as networkx, igraph and SNAP write them.
import { counted, InputError } from '@cubewalk/core';
import { doubtFirstEdge, listedGraph } from '../../graphs/edge-list.js';
import { Entries } from '../../graphs/graph.js';
import { graphReading } from '../../graphs/problems.js';
import { located } from '../../reading/errors.js';
import { Labels } from '../../reading/labels.js';
import { defineFormat, type OpenFile } from '../../reading/open-file.js';
import { Scanner } from '../../reading/scanner.js';
import { quote } from '../../support/wording.js';
import { doubtList, layoutOf, smallSquare } from '../layouts.js';
import { declaredVartype } from '../vartype.js';
import { hasAttributes, opensWithTuple, parseEdge } from './python.js';

const COMMENTS = '#%';

export const edgelist = defineFormat({
  summary: `edges as "u v", "u v weight" or "u v {'weight': w}"; needs --problem`,
  comments: COMMENTS,
  readsGraphs: true,
  detect: (file, options) => layoutOf(file, options) === 'edges' && 'maybe',
  read(file, options) {
    const peek = new Scanner(file, { comments: COMMENTS });
    if (!peek.more()) throw new InputError('The file has no edges, so no variables.');
    const [line, text] = [peek.line, peek.restOfLine()];
    const words = text.replace(/\s#.*/, '').trim().split(/\s+/);
    const list = { file, labels: new Labels(), entries: new Entries() };
    const isPython = hasAttributes(text) || opensWithTuple(text);
    const count = isPython ? readPython(list) : readPlain(list, words.length > 2);
    const labels = list.labels.finish();
    if (options.format === undefined) {
      if (!isPython) doubtFirstEdge(file, { words, line }, count - 1, labels, list.entries);
      doubtList(file, 'edges', 'edgelist', smallSquare(file) === 'either');
    }
    const graph = listedGraph(file, `a list of ${counted(count, 'edge')}`, list.entries, labels);
    return graphReading({ ...graph, vartype: declaredVartype(file) }, file, options);
  },
});

interface EdgeList {
  readonly file: OpenFile;
  readonly labels: Labels;
  readonly entries: Entries;
}

function readPlain({ file, labels, entries }: EdgeList, isWeighted: boolean): number {
  const scanner = new Scanner(file, { comments: COMMENTS });
  let count = 0;
  for (; scanner.more(); count++) {
    const i = labels.siteOf(scanner.label('The first vertex'));
    const j = labels.siteOf(scanner.label('The second vertex'));
    entries.addTerm(i, j, isWeighted ? scanner.number('The weight') : 1);
    scanner.endLine(isWeighted ? 'u v weight' : 'u v');
  }
  return count;
}

/** As in networkx, an edge with no attribute "weight" weighs 1. */
function readPython({ file, labels, entries }: EdgeList): number {
  const scanner = new Scanner(file, { comments: COMMENTS });
  const siteOf = (name: string): number =>
    labels.siteOf(/^(0|[1-9]\d{0,8})$/.test(name) ? Number(name) : name);
  let [count, weighted] = [0, 0];
  let bareLine: number | undefined;
  for (; scanner.more(); count++) {
    const { line } = scanner;
    const { u, v, weight, otherNumber } = located(file.name, line, () =>
      parseEdge(scanner.restOfLine()),
    );
    entries.addTerm(siteOf(u), siteOf(v), weight?.value ?? 1);
    if (weight) {
      weighted++;
      file.checkRounding(weight.word, weight.value, line);
      continue;
    }
    bareLine ??= line;
    if (otherNumber === undefined) continue;
    const cause = `The edge has no "weight", and weighs 1: its ${quote(otherNumber)} was not used.`;
    file.warn(
      `${cause} To use it, write the list with data=[${quote(otherNumber)}].`,
      line,
      'bare',
    );
  }
  if (weighted > 0 && bareLine !== undefined)
    file.warn('The edge has no "weight", though others do, and weighs 1.', bareLine, 'bare');
  return count;
}
