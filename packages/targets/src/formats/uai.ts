import { counted, LIMITS, type FormatEntry } from '@cubewalk/core';
import { NetworkBuilder } from '../factors/network.js';
import { located } from '../reading/errors.js';
import { firstLines, Scanner } from '../reading/scanner.js';
import { List } from '../support/list.js';
import { described, quote } from '../support/wording.js';
import { maximizeNote } from './energy.js';

const COMMENTS = '#';
const HIGHEST_ARITY = Math.log2(LIMITS.terms);

export const uai: FormatEntry = {
  summary: 'UAI Markov and Bayesian networks; log p = Σ log potential',
  detect: (file) => /^(MARKOV|BAYES)(\s+\d|$)/i.test(firstLines(file, 1, COMMENTS)[0] ?? ''),
  read(file, options) {
    const scanner = new Scanner(file, { stream: true, comments: COMMENTS });
    const kind = scanner.word('The word MARKOV or BAYES');
    if (!/^(MARKOV|BAYES)$/i.test(kind)) {
      throw scanner.error(`A UAI model begins with MARKOV or BAYES, not ${quote(kind)}.`);
    }
    const sizes = readDomainSizes(scanner);
    const scopes = readScopes(scanner, sizes);
    const builder = new NetworkBuilder(sizes, true);
    for (let f = 0; f < scopes.count; f++) {
      const scope = scopes.sites.subarray(scopes.starts[f], scopes.starts[f + 1]);
      const table = readTable(
        scanner,
        f,
        scope.reduce((product, site) => product * sizes[site], 1),
      );
      located(file.name, scanner.line, () => builder.addTable(scope, table));
    }
    if (scanner.more()) {
      throw scanner.error(
        `${quote(scanner.restOfLine())} follows the last of the ${counted(scopes.count, 'table')}.`,
      );
    }
    const { target, variables, penalty } = builder.build(options);
    const network = kind.toUpperCase() === 'BAYES' ? 'Bayesian' : 'Markov';
    return {
      target: { ...target, name: file.name },
      description: described(
        `a UAI ${network} network of ${counted(scopes.count, 'factor')}, on ${variables}`,
        'log p = +Σ log potential',
        penalty,
        maximizeNote(options),
      ),
    };
  },
};

function readDomainSizes(scanner: Scanner): Uint8Array {
  const count = scanner.size('The number of variables', 1, LIMITS.variables);
  return new Uint8Array(count).map((_, site) => {
    const size = scanner.size('The number of values of a variable', 1, Infinity);
    if (size <= LIMITS.values) return size;
    throw scanner.error(`Variable ${site} has ${size} values. The limit is ${LIMITS.values}.`);
  });
}

function readScopes(
  scanner: Scanner,
  sizes: Uint8Array,
): { count: number; starts: Int32Array; sites: Int32Array } {
  const dimension = sizes.length;
  const count = scanner.size('The number of factors', 0, LIMITS.terms);
  const [starts, sites] = [new List(Int32Array), new List(Int32Array)];
  const lastSeenIn = new Int32Array(dimension).fill(-1);
  let entries = 0;
  for (let f = 0; f < count; f++) {
    starts.push(sites.length);
    const arity = scanner.size('The size of a scope', 0, HIGHEST_ARITY);
    let size = 1;
    for (let k = 0; k < arity; k++) {
      const site = scanner.integer('A variable of a scope', 0, dimension - 1);
      if (lastSeenIn[site] === f) throw scanner.error(`Variable ${site} is twice in one scope.`);
      lastSeenIn[site] = f;
      sites.push(site);
      size *= sizes[site];
    }
    if ((entries += size) > LIMITS.terms) {
      throw scanner.error(`The tables have more than ${LIMITS.terms} entries, which is the limit.`);
    }
  }
  starts.push(sites.length);
  return { count, starts: starts.take(), sites: sites.take() };
}

function readTable(scanner: Scanner, f: number, expected: number): Float64Array {
  const size = scanner.size('The size of a table', 0, Infinity);
  if (size !== expected) {
    throw scanner.error(
      `The scope of factor ${f} calls for a table of ${expected}, not of ${size}.`,
    );
  }
  return new Float64Array(size).map(() => {
    const potential = scanner.number('A potential');
    if (potential >= 0) return Math.log(potential);
    throw scanner.error(
      `The potential ${potential} is negative. Tables hold potentials, not their logarithms.`,
    );
  });
}
