import { logProbTable, Registry, variableNames } from '@cubewalk/core';
import { bits, clamp, targetsPlugin } from '@cubewalk/targets';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { energy, MAXCUT, SAMPLES } from './samples.js';
import {
  allStates,
  bitsOf,
  expectClose,
  expectConsistent,
  logZ,
  read,
  refusal,
} from './support.js';

const energies = allStates(4).map(bitsOf).map(energy);
const objectives = (target) => allStates(target.dimension).map((x) => target.objective.value(x));

describe('one model in every format', () => {
  test.each(Object.entries(SAMPLES))('%s', (title, { text, options, constant = 0 }) => {
    const { target, format, description } = read(text, options);
    expect(format).toBe(title.split(',')[0]);
    expect(description).toContain('log p');
    expectClose(
      logProbTable(target),
      energies.map((value) => -value - constant),
    );
    if (!['uai', 'json'].includes(format))
      expectClose(
        objectives(target),
        energies.map((value) => value + constant),
      );
    expect(target.pairwise).toBeDefined();
    expectConsistent(target);
  });

  test('maxcut', () => {
    const { target, format } = read(MAXCUT);
    const cuts = energies.map((value) => 1 - value);
    expect(format).toBe('maxcut');
    expectClose(logProbTable(clamp(target, [['5', 1]])), cuts);
    expectClose(objectives(target).slice(16), cuts);
  });
});

test.each(['biqmac', 'qbsolv', 'coo', 'bqm', 'table'])(
  'maximize turns the sign of log p in %s, but not of the energy',
  (format) => {
    const { text, options } = SAMPLES[format];
    const [low, high] = [false, true].map(
      (maximize) => read(text, { ...options, maximize }).target,
    );
    expectClose(
      logProbTable(high),
      logProbTable(low).map((value) => -value),
    );
    expectClose(objectives(high), objectives(low));
    expect([low.objective.sense, high.objective.sense]).toEqual(['minimize', 'maximize']);
  },
);

test('maximize leaves a cut alone, and says so', () => {
  const { target, description } = read(MAXCUT, { maximize: true });
  expect(logProbTable(target)).toEqual(logProbTable(read(MAXCUT).target));
  expect(description).toContain('--maximize changes nothing');
});

describe('small cases', () => {
  test('one spin with field 1000 has log Z = 1000', () => {
    expect(logZ(read('# vartype=SPIN\n0 0 -1000').target)).toBe(1000);
  });

  test.each([
    '3 1\n1 2 5',
    'p qubo 0 3 0 1\n0 1 5',
    'p cnf 3 1\n1 2 0',
    'MARKOV 3 2 2 2 1 2 0 1 4 1 2 3 4',
    '# vartype=SPIN\n0 1 5\n2 2 0',
  ])('a variable with no terms stays, and is free: %j', (text) => {
    const table = logProbTable(read(text).target);
    expect(table.slice(4)).toEqual(table.slice(0, 4));
  });

  test.each(['x2 x10 1\nx1 x2 1', 'x2,x10,1\nx1,x2,1'])('labels keep their order: %j', (text) => {
    expect(read(text, { vartype: 'spin' }).target.labels).toEqual(['x2', 'x10', 'x1']);
  });

  test('numeric labels are text, with their gaps, in order of first appearance', () => {
    const { target } = read(
      '# vartype=SPIN\n10 2 1\n007 7 1\n-1 99999999 1\n2 12345678901234567890 1',
    );
    expect(variableNames(target)).toEqual([
      '10',
      '2',
      '007',
      '7',
      '-1',
      '99999999',
      '12345678901234567890',
    ]);
    expect(read(SAMPLES.bqm.text).target.labels).toEqual(['a', '1', '["c",2]', 'd']);
  });

  test('3 − a − b + 2ab is 3, 2, 2, 3 on bits, and after the change to spins', () => {
    const model = { variable_labels: ['a', 'b'], quadratic_head: [0], quadratic_tail: [1] };
    for (const terms of [
      { variable_type: 'BINARY', offset: 3, linear_biases: [-1, -1], quadratic_biases: [2] },
      { variable_type: 'SPIN', offset: 2.5, linear_biases: [0, 0], quadratic_biases: [0.5] },
    ]) {
      const { target } = read(JSON.stringify({ ...model, ...terms }));
      expect(objectives(target)).toEqual([3, 2, 2, 3]);
      expect([...logProbTable(target)]).toEqual([-3, -2, -2, -3]);
    }
  });

  test('an energy shows none of the rounding of that change', () => {
    const { target } = read('# vartype=BINARY\n0 0 0.1\n1 1 0.7\n0 1 1e9');
    expect(objectives(target).slice(0, 3)).toEqual([0, 0.1, 0.7]);
  });

  test('terms (0,1) and (1,0) add up, and 1e-3 is a number', () => {
    expect(objectives(read('# vartype=BINARY\n0 1 1e-3\n1 0 2').target)).toEqual([0, 0, 0, 2.001]);
  });

  test('a weight is the number that JavaScript reads, to the last bit', () => {
    const decimal = fc.stringMatching(/^[-+]?\d{1,12}(\.\d{0,12})?([eE]-?\d)?$/);
    const readsAlike = (word) =>
      read(`# vartype=SPIN\n0 0 ${word}`).target.pairwise.fields[0] === -word;
    fc.assert(fc.property(decimal, readsAlike), { seed: 1, numRuns: 500 });
  });

  test('an all-zero model is read', () => {
    expect(logZ(read('1 2 0\n2 3 0', { vartype: 'spin' }).target)).toBeCloseTo(3 * Math.LN2, 12);
  });
});

describe('telling the format', () => {
  test.each([
    ['2 1 J\n2 1 0', 'g.csv', 'maxcut'],
    ['2 1\n1 2 3', 'q.sparse', 'biqmac'],
    ['2 1\n1 2 3', 'Q.SPARSE.GZ', 'biqmac'],
    ['# vartype: BINARY\n\nc x\np qubo 0 2 0 1\n0 1 1', 'a', 'qbsolv'],
    ['# vartype: BINARY\n0 1 1', 'a.qubo', 'coo'],
    ['# vartype: BINARY\nu,v,weight\n0,1,1', 'a', 'table'],
    ['3 1 0\n2 2 0\nh 1 2 0', 'a', 'dimacs'],
    ['4 -2 0', 'a', 'dimacs'],
    ['3 1 0', 'a.wcnf', 'dimacs'],
    ['c soft only\n3 1 0', 'a', 'dimacs'],
  ])('%j named %s is %s', (text, name, format) => {
    expect(read(text, { name }).format).toBe(format);
  });

  test('a named format overrides the content', () => {
    const { target, description } = read('2 2\n1 1 7\n1 2 3', { format: 'maxcut' });
    expect(objectives(target)).toEqual([0, 3, 3, 0]);
    expect(description).toContain('1 loop');
  });

  const claiming = (answer) => ({
    name: 'mine',
    formats: {
      mine: {
        summary: '',
        detect: () => answer,
        read: () => ({ target: bits({ d: 1, beta: 0 }), description: '' }),
      },
    },
  });

  test('a mark beats a layout and a tie is an error, in either order of the plugins', () => {
    for (const order of ['slice', 'toReversed']) {
      const options = (answer) => ({
        registry: new Registry([targetsPlugin, claiming(answer)][order]()),
      });
      expect(read(MAXCUT, options(true)).format).toBe('mine');
      expect(read(SAMPLES.uai.text, options('maybe')).format).toBe('uai');
      expect(refusal(() => read(MAXCUT, options('maybe')))).toMatch(/could be maxcut or mine/);
    }
  });
});

test.each([
  ['', /^model: The file is empty/],
  [' \r\n\n', /^model: The file is empty/],
  ['\nDear reader', /line 2: No known format begins with "Dear reader"/],
  ['3 2\n1 2 1', /line 1: .*promises 2 edges, but the file has 1/],
  ['3 1\n1 2 1\n2 3 1', /line 3: .*one more/],
  ['3 1\n\n1 4 1', /line 3: .*from 1 to 3, but is "4"/],
  ['3 1\n0 1 1', /line 2: .*from 1 to 3, but is "0"/],
  ['3 2\n1 2 1\n2 3', /line 3: The weight is missing/],
  ['3 1\n1 2 1 7', /line 2: "7" is too much/],
  ['3 1\n1 2 1\ncorrupt', /line 3/],
  ['3 1\n1 2 NaN', /line 2: .*finite number, but is "NaN"/],
  ['3 1\n1 2 1e999', /line 2: .*finite/],
  ['3 1\n1 2 0x10', /line 2: .*finite/],
  ['0 0\n', /line 1: .*at least 1/],
  ['p qubo 0 2 1 1\n0 1 1', /line 1: .*1 diagonal entry and 1 coupler, but the file has 0 and 1/],
  ['p qubo 0 2 0 1\n0 2 1', /line 2: .*from 0 to 1/],
  ['# vartype=SPIN\np qubo 0 2 0 1\n0 1 1', /line 1: .*must be BINARY/],
  ['0 1 1', /Add --vartype spin or --vartype binary/],
  ['# vartype=INTEGER\n0 1 1', /line 1: .*SPIN or BINARY, but is "INTEGER"/],
  ['# vartype=SPIN\n0 1 1\n# vartype=BINARY', /line 3: .*must be SPIN/],
  ['# vartype=SPIN\n0 1 1\nc d', /line 3: The weight is missing/],
  ['# vartype=SPIN\n', /no terms/],
  ['MARKOV\n2\n2 128\n0', /line 3: .*ariable 1.* 128 values.* 127/],
  ['MARKOV 1 2 1 1 0\n4 1 1 1 1', /line 2: .*table of 2, not of 4/],
  ['MARKOV 1 2 1 1 0\n2 1\n\n', /line 2: .*ends too early/],
  ['MARKOV 1 2 1 1 0\n2 1 -1', /line 2: .*negative/],
  ['MARKOV 1 2 1 1 0\n2 0 0', /line 2: .*no state is feasible/],
  ['MARKOV 1 2 1 1 0\n2 1 1\n5', /line 3: "5" follows/],
  ['MARKOV 1 2 1\n2 0 0', /line 2: .*twice/],
  ['p cnf 2 1\n1 3 0', /line 2: .*from -2 to 2/],
  ['p cnf 2 1\n1 2', /line 2: .*closing 0/],
  ['p cnf 2 2\n1 2 0', /line 1: .*promises 2 clauses/],
  ['p cnf 2 1\n1 0\n2 0', /line 3: .*one more/],
  ['p cnf 2\n1 2 0', /line 1: .*counts/],
  ['p cnf 2 1\n1 0\n%\n0\n2 0', /line 5: .*follows the %/],
  ['h 1 2 0\n3 1\n4 2 0', /line 2: .*closing 0/],
  ['{\n"target": "bits",\n"d": NaN\n}', /line 3: .*not valid JSON, at "NaN"/],
  ['{\n"target": "bits",\n"d": 1', /line 3: .*ends too early/],
  ['{"target": "isign"}', /^model: .*Did you mean "ising"/],
  ['{"d": 3}', /"target" must name a target/],
  [SAMPLES.bqm.text.replace('"offset": 7', '"offset": null'), /offset must be a finite/],
  [
    SAMPLES.bqm.text.replace('"offset"', '"num_interactions": 2, "offset"'),
    /must have 2 entries, but has 3/,
  ],
  [
    SAMPLES.bqm.text.replace(/("quadratic_head": \[\s+)0/, '$14'),
    /quadratic_head\[0\].*from 0 to 3/,
  ],
])('%j is refused with its place and cause', (text, message) => {
  expect(refusal(() => read(text))).toMatch(message);
});

test('options that cannot hold are refused', () => {
  expect(refusal(() => read(SAMPLES.coo.text, { vartype: 'spin' }))).toMatch(
    /are binary, but --vartype says spin/,
  );
  expect(refusal(() => read(MAXCUT, { format: 'maxcat' }))).toMatch(/Did you mean "maxcut"/);
});
