import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cubewalk, json, refusal } from '../../../test-support/cli.js';
import { compile, project } from '../../../test-support/typescript.js';

const TARGET = `import type { Target } from '@cubewalk/core';
  import { Strength } from './strength.js';
  export default { dimension: 4, logProb: (x): number => Strength.High * x[0] * x[1] } satisfies Target;`;
const STRENGTH = 'export enum Strength { Low = 0.1, High = 0.5 }';
const PLUGIN = `import { definePlugin, metropolis } from '@cubewalk/core';
  export default definePlugin({
    name: 'shake',
    kernels: {
      shake: {
        summary: 'flips at random',
        parameters: { logit: { type: 'number', default: -1 } },
        create: ({ target }, { logit }) =>
          metropolis({ v: { flipLogits: (_x, out: Float64Array) => void out.fill(logit) } }, target),
      },
    },
  });`;

test.for(['ts', 'mts'])(
  'a .%s target and plugin do what their JavaScript does',
  async (extension) => {
    const cwd = project({
      ...{
        [`target.${extension}`]: TARGET,
        [`plugin.${extension}`]: PLUGIN,
        'strength.ts': STRENGTH,
      },
      'plain.mjs': 'export default { dimension: 4, logProb: (x) => 0.5 * x[0] * x[1] };',
      'plain-plugin.mjs': PLUGIN.replace(': Float64Array', ''),
    });
    for (const command of ['sample --seed 1', 'analyze']) {
      const [typed, plain] = await Promise.all(
        [
          `target.${extension} --plugin plugin.${extension} --threads 2`,
          'plain.mjs --plugin plain-plugin.mjs',
        ].map((words) => json(`${command} ${words} --kernel shake:logit=-0.5`, { cwd })),
      );
      expect({ ...typed, target: 'plain.mjs' }).toEqual(plain);
    }
    expect(await json(`check target.${extension}`, { cwd })).toMatchObject({ passed: true });
  },
);

test.for([
  [
    'export default {\n  dimension: 2 as number,\n  logProb: () => +* 2,\n};',
    /line 3: .*Unexpected token\n$/,
  ],
  ['interface A {\n  a: 1;\n}\nthrow new Error("oops");', /line 4: Error: oops\n$/],
  ['import a from "./absent.js";\nexport default a;', /Cannot find module '.\/absent.js'\n$/],
  ['export const dimension: number = 2;', /has no default export/],
])('a faulty module is refused with its place: %s', async ([source, message]) => {
  expect(await refusal('sample model.ts', { cwd: project({ 'model.ts': source }) })).toMatch(
    message,
  );
});

test('a small run loads no loader, threads, schema library, matrix or Vega', async () => {
  const cwd = project({ 'm.mjs': 'export default { dimension: 2, logProb: () => 0 };' });
  const { stderr } = await cubewalk('sample m.mjs --draws 10', { cwd, env: { NODE_DEBUG: 'esm' } });
  expect(stderr).toMatch(/inference\/dist/);
  expect(stderr).not.toMatch(/node_modules\/(jiti|piscina|zod|ml-matrix|vega)/);
});

test('definePlugin gives create the types of the declared parameters', () => {
  const source = `import { definePlugin, type Plugin } from '@cubewalk/core';
    type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
    const is = <Expected>() => <Actual>(_value: Actual, _same: Same<Actual, Expected>) => {};
    export const plugin: Plugin = definePlugin({
      name: 'typed',
      targets: {
        first: {
          summary: '',
          parameters: {
            d: { type: 'integer', min: 1 },
            open: { type: 'boolean', default: false },
            label: { type: 'string', optional: true },
            rule: { type: 'string', choices: ['a', 'b'], default: 'a' },
            rows: { type: 'json' },
          },
          create(parameters) {
            is<number>()(parameters.d, true);
            is<boolean>()(parameters.open, true);
            is<string | undefined>()(parameters.label, true);
            is<'a' | 'b'>()(parameters.rule, true);
            is<unknown>()(parameters.rows, true);
            // @ts-expect-error It is not declared.
            parameters.beta;
            return { dimension: parameters.d, logProb: (x) => x[0] };
          },
        },
        undeclared: { summary: '', create: ({ d }) => (is<unknown>()(d, true), { dimension: 1, logProb: () => 0 }) },
      },
      scores: {
        flat: {
          summary: '',
          parameters: { level: { type: 'number' } },
          create: (target, { level }) => (x, out) => void out.fill(level * target.dimension * x[0]),
        },
      },
    });
    // @ts-expect-error There is no such type.
    definePlugin({ name: '', targets: { a: { summary: '', parameters: { d: { type: 'int' } }, create: () => ({ dimension: 1, logProb: () => 0 }) } } });`;
  const cwd = project({ 'typed.ts': `import './plugin.js';\n${source}`, 'plugin.ts': PLUGIN });
  expect(compile(join(cwd, 'typed.ts'))).toEqual([]);
});
