import { counted, LIMITS } from '@cubewalk/core';
import { hasExtension } from '../compression/unpack.js';
import { NetworkBuilder } from '../factors/network.js';
import { located } from '../reading/errors.js';
import { parseDecimal } from '../reading/numbers.js';
import { defineFormat } from '../reading/open-file.js';
import { firstLines, Scanner } from '../reading/scanner.js';
import { List } from '../support/list.js';
import { described, maximizeNote, quote } from '../support/wording.js';

const COMMENTS = '#';
const HIGHEST_ARITY = Math.log2(LIMITS.terms);

/** A row of rounded probabilities may miss a sum of 1 by this much. */
const SLACK = 0.015;
// pyAgrum writes its tables in orders of its own, and only its comments tell.
const AGRUM_SCOPE = /^ {3}# \S/;
const AGRUM_TABLE = /^ # \{([\d, ]+)\}$/;

export const uai = defineFormat({
  summary: 'UAI Markov and Bayesian networks; log p = Σ log potential',
  comments: COMMENTS,
  detect: (file) => /^(MARKOV|BAYES)(\s+[\d#]|$)/i.test(firstLines(file, 1, COMMENTS)[0] ?? ''),
  read(file, options) {
    const scanner = new Scanner(file, { stream: true, comments: COMMENTS, trailingComments: true });
    const kind = scanner.word('The word MARKOV or BAYES');
    if (!/^(MARKOV|BAYES)$/i.test(kind)) {
      throw scanner.error(`A UAI model begins with MARKOV or BAYES, not ${quote(kind)}.`);
    }
    const sizes = readDomainSizes(scanner);
    const scopes = readScopes(scanner, sizes);
    const builder = new NetworkBuilder(sizes, true);
    const isBayesian = kind.toUpperCase() === 'BAYES';
    const holdsLogs = hasExtension(file, 'LG');
    const endsInChildren = isBayesian && endsInEachVariableOnce(scopes);
    let reordered = 0;
    for (let f = 0; f < scopes.count; f++) {
      const written = scopes.sites.subarray(scopes.starts[f], scopes.starts[f + 1]);
      const size = written.reduce((product, site) => product * sizes[site], 1);
      requireTableSize(scanner, f, size);
      const scope = isBayesian
        ? parentsInOrder(written, scopes.byAgrum)
        : orderInComment(written, scanner.trailingComment());
      if (scope.some((site, k) => site !== written[k])) reordered++;
      const table = new Float64Array(size).map(() => readLogPotential(scanner, holdsLogs));
      if (endsInChildren && hasChildSlowest(table, sizes[scope[scope.length - 1]])) {
        file.warn(
          `The rows of table ${f} do not sum to 1, but would if its child changed slowest. It was ` +
            'read in the standard order, with the child fastest. Transpose such tables, or save as BIF.',
          scanner.line,
          'order',
        );
      }
      located(file.name, scanner.line, () => builder.addTable(scope, table));
    }
    if (scanner.more()) {
      throw scanner.error(
        `${quote(scanner.restOfLine())} follows the last of the ${counted(scopes.count, 'table')}.`,
      );
    }
    const { target, variables, penalty } = builder.build(options);
    const network = isBayesian ? 'Bayesian' : 'Markov';
    return {
      target,
      description: described(
        `a UAI ${network} network of ${counted(scopes.count, 'factor')}, on ${variables}`,
        'log p = +Σ log potential',
        holdsLogs ? 'the tables hold natural logarithms, as the name .LG says' : undefined,
        reordered > 0
          ? `${counted(reordered, 'table')} taken in pyAgrum's order, since the comments are pyAgrum's (remove them for the standard order)`
          : undefined,
        penalty,
        maximizeNote(options),
      ),
    };
  },
});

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
): { count: number; starts: Int32Array; sites: Int32Array; byAgrum: boolean } {
  const dimension = sizes.length;
  const count = scanner.size('The number of factors', 0, LIMITS.terms);
  const [starts, sites] = [new List(Int32Array), new List(Int32Array)];
  const lastSeenIn = new Int32Array(dimension).fill(-1);
  let entries = 0;
  let byAgrum = count === dimension;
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
    byAgrum &&= AGRUM_SCOPE.test(scanner.trailingComment() ?? '');
    if ((entries += size) > LIMITS.terms) {
      throw scanner.error(`The tables have more than ${LIMITS.terms} entries, which is the limit.`);
    }
  }
  starts.push(sites.length);
  return { count, starts: starts.take(), sites: sites.take(), byAgrum };
}

/** Where the scopes put the child elsewhere, a table's rows need not sum to 1. */
function endsInEachVariableOnce({ count, starts, sites }: ReturnType<typeof readScopes>): boolean {
  return new Set(starts.subarray(1).map((end) => sites[end - 1])).size === count;
}

function hasChildSlowest(logs: Float64Array, values = 1): boolean {
  const rows = logs.length / values;
  const sumsToOne = (rowStride: number, valueStride: number): boolean => {
    for (let row = 0; row < rows; row++) {
      let sum = 0;
      for (let k = 0; k < values; k++) sum += Math.exp(logs[row * rowStride + k * valueStride]);
      if (Math.abs(sum - 1) > SLACK) return false;
    }
    return true;
  };
  return !sumsToOne(values, 1) && sumsToOne(1, rows);
}

/** The standard has the child fastest and then the last parent. pyAgrum goes on with the first. */
function parentsInOrder(scope: Int32Array, byAgrum: boolean): Int32Array {
  if (!byAgrum) return scope;
  const ordered = scope.slice();
  ordered.subarray(0, -1).reverse();
  return ordered;
}

/** pyAgrum lists a factor's variables after its size, with the fastest first. */
function orderInComment(scope: Int32Array, comment = ''): Int32Array {
  const listed = Int32Array.from(AGRUM_TABLE.exec(comment)?.[1].split(',') ?? [], Number);
  return String(listed.toSorted()) === String(scope.toSorted()) ? listed.reverse() : scope;
}

function requireTableSize(scanner: Scanner, f: number, expected: number): void {
  const size = scanner.size('The size of a table', 0, Infinity);
  if (size !== expected) {
    throw scanner.error(
      `The scope of factor ${f} calls for a table of ${expected}, not of ${size}.`,
    );
  }
}

function readLogPotential(scanner: Scanner, isLog: boolean): number {
  if (isLog) {
    const word = scanner.word('A log potential');
    const value = /^-inf(inity)?$/i.test(word) ? -Infinity : parseDecimal(word);
    if (value < Infinity) return value;
    throw scanner.error(`A log potential must be a number or -inf, but is ${quote(word)}.`);
  }
  const potential = scanner.number('A potential');
  if (potential >= 0) return Math.log(potential);
  throw scanner.error(
    `The potential ${potential} is negative. Tables hold potentials, or their logarithms in a file named *.LG.`,
  );
}
