import { readdirSync, readFileSync } from 'node:fs';
import { logSumExp, Random, stateSpace, trackValues } from '@cubewalk/core';
import { clamp, parseAssignments, readEvidence } from '@cubewalk/targets';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { statesOf } from '../../../test-support/categorical.js';
import { publicModel } from '../../../test-support/files.js';
import { BIF } from './samples.js';
import { expectClose, read, refusal, source } from './support.js';

/** p of each state, with site 0 changing fastest. */
function chances(target) {
  const space = stateSpace(target);
  return Array.from({ length: space.size }, (_, k) => {
    const x = space.stateAt(k, new Int8Array(space.dimension));
    return (target.isFeasible?.(x) ?? true) ? Math.exp(target.logProb(x)) : 0;
  });
}

const SKY = [0.5, 0.3, 0.2];
const HOSE = [0.1, 0.9];
const WET = [
  [0.9, 0],
  [0.95, 0.2],
  [1, 0.8],
];
const JOINT = statesOf([3, 2, 2]).map(
  ([sky, hose, lawn]) => SKY[sky] * HOSE[hose] * (lawn === 0 ? WET[sky][hose] : 1 - WET[sky][hose]),
);
const withLawn = (body) => BIF.replace(/(probability \( lawn[^{]*\{)[^}]*/, `$1\n${body}\n`);

describe('BIF', () => {
  test('keeps the names', () => {
    expect(read(BIF)).toMatchObject({
      format: 'bif',
      target: {
        labels: ['sky', 'hose', 'lawn'],
        valueLabels: [
          ['clear', 'grey', 'rain'],
          ['on', 'off'],
          ['wet', 'dry'],
        ],
      },
    });
  });

  test.each([
    ['rows in any order', BIF],
    ['a table, with the child slowest', withLawn('table .9 0 .95 .2 1 .8  .1 1 .05 .8 0 .2;')],
    ['a default row', BIF.replace('(grey, off)', 'default')],
    [
      'a default row, first',
      withLawn(
        'default 1 0; (clear on) .9 .1; (clear off) 0 1; (grey on) .95 .05; (grey off) .2 .8; (rain off) .8 .2;',
      ),
    ],
    [
      'properties',
      BIF.replaceAll('{\n', '{\n property "position = (1; 2)" ;\n property weight = None ;\n'),
    ],
    ['comments', `// A lawn.\n${BIF.replaceAll(';\n', '; /* a } { ; */ // b\n')}`],
    ['quoted names', BIF.replace(/\b(sky|hose|lawn|clear|grey|rain|on|off|wet|dry)\b/g, '"$1 $1"')],
    ['no bar and no commas', BIF.replace('|', '').replaceAll(',', '')],
    ['no spaces and CRLF', BIF.replace(/ *([[\]{}(),|]) */g, '$1').replaceAll('\n', '\r\n')],
    ['tables before their variables', BIF.replace(/(variable[^]*?)(probability[^]*)/, '$2$1')],
  ])('is read with %s', (_, text) => expectClose(chances(read(text).target), JOINT));

  test.each([
    ['  (grey, off) 0.2, 0.8;\n', '', /line 18: The row of "lawn" given \(grey, off\) is missing/],
    ['(grey, off)', '(rain, off)', /line 21: .*\(rain, off\) is given again, after line 19/],
    ['0.2, 0.8', '0.2, 0.7', /line 21: .*\(grey, off\) sums to 0.9,/],
    ['0.2, 0.8', '0.2, 0.7, 0.1', /line 21: .*3 probabilities for 2 values/],
    ['0.2, 0.8', '-0.2, 1.2', /line 21: .*-0.2/],
    ['(grey, off)', '(gray, off)', /line 21: .*"gray".*Did you mean "grey"/],
    ['| sky, hose', '| sky, house', /line 18: Unknown variable "house"/],
    ['[ 3 ]', '[ 4 ]', /line [34]: .*4.*3|line [34]: .*3.*4/],
    ['( hose ) {\n  table', '( hose | lawn ) {\n  default', /is its own ancestor/],
  ])('with %j as %j is refused at its place', (from, to, message) => {
    expect(refusal(() => read(BIF.replace(from, to)))).toMatch(message);
  });

  test('takes clamps by name, and names the values where one is wrong', () => {
    const { target } = read(BIF);
    const given = (text) => clamp(target, parseAssignments(text, target));
    expectClose(chances(given('lawn=wet,hose=off')), JOINT.slice(3, 6));
    expectClose(
      chances(given('sky=rain')),
      JOINT.filter((_, k) => k % 3 === 2),
    );
    expect(refusal(() => given('sky=blue'))).toMatch(/its values are clear, grey, rain/);
  });
});

describe('UAI', () => {
  const head = (comment) =>
    `BAYES\n3\n3 2 2\n3\n1 0${comment}\n1 1${comment}\n3 0 1 2${comment}\n3 ${SKY.join(' ')}\n2 ${HOSE.join(' ')}\n12 `;
  const rows = (wets) => wets.flatMap((p) => [p, 1 - p]).join(' ');

  test('has the last variable fastest, whatever its comments', () => {
    for (const comment of ['', ' # a scope'])
      expectClose(chances(read(head(comment) + rows(WET.flat())).target), JOINT);
  });

  test("from pyAgrum is read in pyAgrum's order, and says so", () => {
    const bayesian = read(
      head('   # name') + rows([0, 1].flatMap((hose) => WET.map((row) => row[hose]))),
    );
    const markov = read(
      `MARKOV\n3 # nbr Nodes\n3 2 2\n1 # nbr Factors\n3 2 0 1\n12 # {0, 1, 2}\n${JOINT.join(' ')}`,
    );
    for (const { target, description } of [bayesian, markov]) {
      expectClose(chances(target), JOINT);
      expect(description).toMatch(/1 table taken in pyAgrum's order/);
    }
  });

  test('holds logarithms in a file named .LG', () => {
    const { target } = read('MARKOV 1 3 1 1 0 3 -1 2 -inf', { name: 'a.LG' });
    expectClose(chances(target), [Math.exp(-1), Math.exp(2), 0]);
  });

  const networks = fc.tuple(
    fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 2, maxLength: 4 }),
    fc.nat(),
  );

  test('random networks with zeros keep their law, their gains and their evidence', () => {
    const property = fc.property(networks, ([rest, seed]) => {
      const [sizes, random] = [[3, ...rest], Random.fromSeed(seed)];
      const factors = Array.from({ length: 1 + random.below(5) }, () => {
        const scope = [...new Set([0, 1, 2].map(() => random.below(sizes.length)))];
        const size = scope.reduce((product, site) => product * sizes[site], 1);
        // The state of all first values stays feasible.
        const table = Array.from({ length: size }, (_, k) =>
          k > 0 && random.below(5) === 0 ? 0 : 0.1 + random.uniform(),
        );
        return { scope, table };
      });
      const lists = [[sizes], factors.map(({ scope }) => scope), factors.map(({ table }) => table)];
      const [first, scopes, tables] = lists.map((each) =>
        each.map((list) => `${list.length} ${list.join(' ')}`).join('\n'),
      );
      const { target } = read(`MARKOV\n${first}\n${factors.length}\n${scopes}\n${tables}`);
      const states = statesOf(sizes);
      const expected = states.map((x) =>
        factors.reduce(
          (p, { scope, table }) => p * table[scope.reduce((k, i) => k * sizes[i] + x[i], 0)],
          1,
        ),
      );
      expectClose(chances(target), expected);
      const given = clamp(target, readEvidence(source('1 1 0'), target));
      expectClose(
        chances(given),
        expected.filter((_, k) => states[k][1] === 0),
      );

      const tracker = trackValues(target, states[0].slice());
      for (let step = 0; step < 20; step++) {
        const [site, x] = [random.below(sizes.length), tracker.state];
        const gains = new Float64Array(sizes[site]);
        tracker.gains(site, gains);
        expectClose(
          gains,
          gains.map((_, k) => target.logProb(x.with(site, k)) - target.logProb(x)),
        );
        tracker.set(site, random.below(sizes[site]));
      }
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });
});

test.for(['uai', 'bif', 'potts'])(
  'every public network in %s is read, with its evidence',
  (folder, context) => {
    const open = (name) =>
      source(readFileSync(publicModel(context, `${folder}/${name}`, 'benchmarks')), name);
    const names = readdirSync(publicModel(context, folder, 'benchmarks'));
    const models = names.filter((name) => /\.(uai|bif)(\.gz)?$/.test(name));
    expect(models.length).toBeGreaterThan(0);
    for (const name of models) {
      const { target, format } = read(open(name).bytes, { name });
      expect(name).toContain(`.${format}`);
      const given = names.includes(`${name}.evid`)
        ? clamp(target, readEvidence(open(`${name}.evid`), target))
        : target;
      expect(given.logProb(stateSpace(given).uniform(Random.fromSeed(1)))).toBeGreaterThan(
        -Infinity,
      );
      if (format === 'bif' && target.dimension < 10)
        expect(logSumExp(Float64Array.from(chances(target), Math.log))).toBeCloseTo(0, 9);
    }
  },
);
