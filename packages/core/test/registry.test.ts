import { InputError, Registry } from '@cubewalk/core';
import { expect, test } from 'vitest';
import { builtIns } from '../../../test-support/registry.js';

const echo = {
  summary: '',
  create: (parameters) => ({
    dimension: 1,
    logProb: () => 0,
    labels: [JSON.stringify(parameters)],
  }),
};

test('undeclared parameters reach a plugin as numbers, booleans or text', () => {
  const registry = new Registry([{ name: 'mine', targets: { echo } }]);
  const { labels } = registry.createTarget('echo:a=1e-3, b=true,c=0x10');
  expect(JSON.parse(labels[0])).toEqual({ a: 0.001, b: true, c: '0x10' });
});

test('a target that is a class instance keeps its methods and private state', () => {
  class Biased {
    #field = 2;
    dimension = 1;
    field() {
      return this.#field;
    }
    logProb(x) {
      return this.#field * x[0];
    }
  }
  const registry = new Registry([
    { name: 'mine', targets: { biased: { summary: '', create: () => new Biased() } } },
  ]);
  expect(registry.createTarget('biased').logProb(Int8Array.of(-1))).toBe(-2);
  expect(registry.createTarget('biased').field()).toBe(2);
});

test.for([
  ['isng:rows=2', 'Did you mean "ising"'],
  ['ising:rows=2,cols=2,j=1', 'Did you mean "J"'],
  ['ising:rows=2,cols=2', '"J" (the coupling) of target "ising" is missing'],
  ['bits:d=0,beta=1', 'at least 1, but is 0'],
  ['bits:d=2.5,beta=1', 'an integer'],
  ['bits:d=2,beta=NaN', 'a finite number, but is NaN'],
  ['bits:d=2,beta=', 'a finite number'],
  ['bits:d=2,d=3', 'given twice'],
  ['bits:d', 'key=value'],
  ['constructor', 'Unknown target'],
])('%s is refused', ([spec, message]) => {
  expect(() => builtIns.createTarget(spec)).toThrow(InputError);
  expect(() => builtIns.createTarget(spec)).toThrow(message);
});

test.for([
  [{ kernel: 'dups', score: 'glauber' }, 'needs a step size'],
  [{ kernel: 'dups', eta: 1 }, 'needs a score'],
  [{ kernel: 'dups', score: 'glauber', eta: 0 }, 'above 0'],
  [{ kernel: 'gibbs-sweep', eta: 1 }, 'takes no step size'],
  [{ kernel: 'gibbs', score: 'stein' }, 'takes no score'],
  [{ kernel: 'gibbs', eta: 2 }, 'the largest eta is 1.442695'],
])('%j is refused', ([choice, message]) => {
  expect(() => builtIns.createKernel(choice, builtIns.createTarget('bits:d=4,beta=1'))).toThrow(
    message,
  );
});

test.for([
  [[{ name: 'a', target: {} }], 'Did you mean "targets"'],
  [[{ name: 'a', targets: { t: { ...echo, paramters: {} } } }], 'Did you mean "parameters"'],
  [
    [{ name: 'a', targets: { t: { ...echo, parameters: { n: { type: 'int' } } } } }],
    'Unknown type',
  ],
  [[{ name: 'a', kernels: { k: { summary: '' } } }], 'needs a function "create"'],
  [[{ name: 'a', kernels: { k: { ...echo, takes: { eta: true } } } }], 'required, optional'],
  [[{ targets: {} }], 'with a "name"'],
  [
    [
      { name: 'a', targets: { echo } },
      { name: 'b', targets: { echo } },
    ],
    '"a" and "b" both define targets.echo',
  ],
])('a faulty plugin is refused: $1', ([plugins, message]) => {
  expect(() => new Registry(plugins)).toThrow(message);
});

test('a parameter with choices takes no other value', () => {
  const parameters = { colour: { type: 'string', choices: ['red', 'blue'] } };
  const registry = new Registry([{ name: 'mine', targets: { echo: { ...echo, parameters } } }]);
  expect(registry.createTarget('echo:colour=red').labels).toEqual(['{"colour":"red"}']);
  expect(() => registry.createTarget('echo:colour=rad')).toThrow('one of red, blue, but is rad');
});
