import { checkPlugin } from '@cubewalk/analysis';
import { Random, spinSum, track } from '@cubewalk/core';
import { clamp, curieWeiss, ising, rbm, sk, targetsPlugin } from '@cubewalk/targets';
import { describe, expect, it } from 'vitest';
import {
  checked,
  expectFault,
  expectPass,
  failures,
  namesOf,
  STATE_AND_NUMBERS,
} from './support.js';

const target = (model) => checkPlugin([], { targets: [model] });
const glass = sk({ d: 5, h: 0.3 });
const { dimension, logProb, gradient, pairwise } = glass;
const bare = { dimension, logProb };
const machine = rbm({ visible: 4, hidden: 3, visibleBias: 0.2, hiddenBias: -0.1 });
const ring = ising({ rows: 1, cols: 5, J: 0.4, periodic: true });
const square = curieWeiss({ d: 4, beta: 0.1, b: 0.5 });
/** Not smooth at real x. */
const bySigns = { dimension, logProb: (x) => logProb(Int8Array.from(x, Math.sign)) };

const scaled =
  (write, factor, only = undefined) =>
  (x, out) => {
    write(x, out);
    out.forEach((value, i) => (out[i] = (only ?? i) === i ? factor * value : value));
  };
const tracking = (change) => ({
  ...bare,
  track(x) {
    const inner = track(glass, x);
    const honest = { spins: x, flipGain: (i) => inner.flipGain(i), flip: (i) => inner.flip(i) };
    return { ...honest, ...change(honest, x) };
  },
});

describe('a sound target passes', () => {
  it('each built-in, with each capability that it declares', () => {
    const result = checkPlugin({ name: 'built-in', targets: targetsPlugin.targets });
    expectPass(result, ['track', 'pairwise', 'hidden-layer', 'exchangeable', 'gradient', 'traits']);
    expect(new Set(result.checks.map(({ subject }) => subject)).size).toBe(
      Object.keys(targetsPlugin.targets).length,
    );
  });

  it.each([
    ['with a tracker', tracking(() => ({})), ['track']],
    ['with a graph', { ...ring, pairwise: undefined, graph: ring.pairwise }, ['graph']],
    ['with the multilinear gradient of a table', { ...bySigns, gradient }, ['gradient']],
    [
      'with a kink at a state',
      {
        dimension: 4,
        logProb: (x) => -2 * Math.max(0, spinSum(x) - 2),
        gradient: (x, out) => out.fill(spinSum(x) > 2 ? -2 : 0),
      },
      ['gradient'],
    ],
    ['clamped', clamp(machine, [['1', -1]]), ['hidden-layer', 'traits']],
    ['too large to enumerate', curieWeiss({ d: 300, beta: 0.001 }), ['track', 'gradient']],
  ])('%s', (_, model, names) => expectPass(target(model), names));
});

describe('a subtly wrong target fails', () => {
  const nudged = (array, at, by = 1e-6) => array.map((value, k) => (k === at ? value + by : value));
  let last;

  it.each([
    ['gradient', 'half its size', { ...square, gradient: scaled(square.gradient, 0.5) }],
    ['gradient', 'one entry 0.01% off', { ...bare, gradient: scaled(gradient, 1.0001, 4) }],
    ['gradient', 'by bits, of a table', { ...bySigns, gradient: scaled(gradient, 2) }],
    ['gradient', 'none, of a table', { ...bySigns, gradient: scaled(gradient, 0) }],
    [
      'gradient',
      'downhill, of a table',
      { ...bySigns, gradient: scaled(scaled(gradient, 2, 0), -1) },
    ],
    [
      'gradient',
      '1% off, beside a large constant',
      { dimension, logProb: (x) => 1e6 + logProb(x), gradient: scaled(gradient, 1.01) },
    ],
    ['gradient', 'not multilinear', { ...square, multilinear: true }],
    [
      'values',
      'adds to out',
      { ...bare, gradient: (x, out) => x.forEach((s, i) => (out[i] += s)) },
    ],
    [
      'values',
      'caches by the array',
      { ...bare, logProb: (x) => (last?.x === x ? last : (last = { x, p: logProb(x) })).p },
    ],
    ['track', 'half the gain', tracking(({ flipGain }) => ({ flipGain: (i) => flipGain(i) / 2 }))],
    ['track', 'stale after a flip', tracking((_, x) => ({ flip: (i) => (x[i] *= -1) }))],
    [
      'track',
      'needs flipGain before flip',
      tracking(({ flipGain, flip }, x) => {
        const asked = new Set();
        return {
          flipGain: (i) => (asked.add(i), flipGain(i)),
          flip: (i) => (asked.delete(i) ? flip(i) : (x[i] *= -1)),
        };
      }),
    ],
    [
      'track',
      'shares its cache between chains',
      tracking((honest) => ((last = honest), { flipGain: (i) => last.flipGain(i) })),
    ],
    ['pairwise', 'no constant', { ...glass, pairwise: { ...pairwise, constant: 1e-3 } }],
    [
      'pairwise',
      'a field',
      { ...glass, pairwise: { ...pairwise, fields: nudged(pairwise.fields, 2) } },
    ],
    [
      'hidden-layer',
      'a weight',
      {
        ...machine,
        hiddenLayer: { ...machine.hiddenLayer, weights: nudged(machine.hiddenLayer.weights, 7) },
      },
    ],
    ['hidden-layer', 'its gradient', { ...machine, gradient: scaled(machine.gradient, 1.001) }],
    [
      'exchangeable',
      'a field',
      { dimension, exchangeable: true, logProb: (x) => spinSum(x) + 1e-6 * x[3] },
    ],
    [
      'graph',
      'the edge that closes a ring',
      { ...ring, graph: ising({ rows: 1, cols: 5, J: 0.4 }).pairwise },
    ],
  ])('%s: %s', (name, _, model) => expectFault(target(model), name, STATE_AND_NUMBERS));

  it.each([
    ['values', { ...bare, logProb: (x) => Math.log(spinSum(x) + 5) }, /-Infinity at state -----/],
    ['values', { ...bare, logProb: (x) => logProb(x.sort()) }, /\+----, logProb changes .* ----\+/],
    ['track', { ...bare, track: (x) => track(glass, x.slice()) }, /the array given to track after/],
    [
      'pairwise',
      { ...glass, pairwise: { ...pairwise, couplings: nudged(pairwise.couplings, 0) } },
      /sites 0 and 1 is .* at site 0, but .* at site 1/,
    ],
    ['traits', { ...bare, lattice: { rows: 2, cols: 3 } }, /2 by 3, but d is 5/],
    ['traits', { ...bare, labels: [...'abcda'] }, /"a" is given twice/],
    ['feasibility', { ...bare, isFeasible: () => false }, /None of the 32/],
    [
      'objective',
      { ...bare, objective: { name: 'energy', sense: 'minimize', value: logProb } },
      /to minimize, but the objective is \d/,
    ],
  ])('%s, with the place', (name, model, pattern) => expectFault(target(model), name, pattern));

  it('and the numbers are the two that differ', () => {
    const model = {
      dimension: 2,
      logProb: (x) => 3 * x[0] * x[1],
      gradient: (x, out) => out.set(x),
    };
    expect(failures(target(model))[0].detail).toBe(
      'On unnamed: At state --, gradient[0] is -1, but the slope of logProb at real x is -3.',
    );
  });

  it('where it is drawn anew each time', () => {
    const random = Random.fromSeed(1);
    const result = checked('targets', () => sk({ d: 4, seed: random.int32() }));
    expectFault(result, 'rebuild', STATE_AND_NUMBERS);
  });
});

describe('what cannot be decided is no pass', () => {
  it.each([
    ['a score alone', { dimension, gradient }],
    ['another continuation of a table', { ...bySigns, gradient: scaled(gradient, 2, 0) }],
  ])('%s', (_, model) => {
    const { checks, unchecked } = target(model);
    expect([namesOf(checks), namesOf(unchecked)]).toEqual([['values'], ['gradient']]);
  });

  it('nor is what rests on a failed check', () => {
    expect(namesOf(target({ ...glass, logProb: () => NaN }).unchecked)).toEqual([
      'pairwise',
      'gradient',
    ]);
  });

  it('nor an empty plugin', () => expect(checkPlugin({ name: 'empty' }).passed).toBe(false));
});

describe('instances', () => {
  /** Wrong only in its field, which is 0 by default. */
  const forgetful = ({ d = 500, J = 1, h = 0 }) => ({
    ...sk({ d, beta: J, h }),
    gradient: sk({ d, beta: J }).gradient,
  });
  const integer = { type: 'integer' };

  it('are small, and switch on the terms that the defaults leave off', () => {
    const parameters = { d: { ...integer, default: 500 }, h: { type: 'number', default: 0 } };
    expectFault(checked('targets', forgetful, { parameters }), 'gradient', /^On mine:d=5,h=0.3:/);
  });

  it('are found where no parameter is declared', () => {
    expectFault(checked('targets', forgetful), 'gradient', /^On mine:d=5,/);
    expectPass(checked('targets', ising), ['pairwise']);
    expectPass(
      checked('targets', ({ k, beta }) => sk({ d: k, beta })),
      ['pairwise'],
    );
  });

  it.each([
    ['a negative coupling', ({ J }) => J < 0, /J=-/],
    ['more sites', ({ d }) => d > 10, /d=12/],
    ['the defaults', ({ d }) => d === 40, /^On mine \(/],
  ])('include one with %s', (_, isWrong, pattern) => {
    function create({ d = 40, J = 1 }) {
      const model = sk({ d, beta: J });
      return { ...model, gradient: scaled(model.gradient, isWrong({ d, J }) ? 2 : 1) };
    }
    expectFault(checked('targets', create), 'gradient', pattern);
  });

  it('keep to declared ranges', () => {
    const parameters = {
      n: { ...integer, min: 12, max: 14 },
      p: { type: 'number', min: 2, max: 3 },
    };
    const result = checked('targets', ({ n, p }) => sk({ d: n, beta: p }), { parameters });
    expect(result.checks[0].detail).toMatch(/mine:n=12,p=2\.\d+ \(\d+ sampled states\)/);
  });

  it('that cannot be guessed fail, until they are named', () => {
    const create = ({ fields }) => ({ dimension: fields.length, logProb: (x) => fields[0] * x[0] });
    const parameters = { fields: { type: 'json' } };
    expectFault(
      checked('targets', create, { parameters }),
      'instances',
      /"fields".* is missing.*examples/,
    );
    const targets = [{ name: 'mine', parameters: { fields: [1, 2] } }];
    expectPass(checked('targets', create, { parameters }, { targets }), ['values']);
    expectPass(checked('targets', create, { parameters, examples: [{ fields: [1] }] }), ['values']);
  });
});

describe('a factor graph', () => {
  // The clause x₀ ∨ ¬x₁, with a penalty of 2.
  const clause = {
    slotStarts: Int32Array.of(0, 2),
    sites: Int32Array.of(0, 1),
    strides: Int32Array.of(1, -1),
    valueStarts: Int32Array.of(0, 3),
    values: Float64Array.of(-2, 0, 0),
    barred: Int32Array.of(0),
  };
  const isFeasible = (x) => x[0] > 0 || x[1] < 0;
  const withGraph = (change) =>
    target({
      dimension: 2,
      logProb: (x) => (isFeasible(x) ? 0 : -2),
      isFeasible,
      factorGraph: { ...clause, ...change },
    });

  it('passes where it is sound', () => expectPass(withGraph({}), ['factor-graph']));

  it.each([
    [{ values: Float64Array.of(-3, 0, 0) }, /factor graph gives/],
    [{ barred: Int32Array.of(1) }, /entry is barred/],
    [{ sites: Int32Array.of(1, 1) }, /must exist, and differ/],
    [{ valueStarts: Int32Array.of(0, 2) }, /reach 3 values/],
  ])('fails with %o', (change, message) => expectFault(withGraph(change), 'factor-graph', message));
});
