import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stepSizes } from '../../cli/dist/commands/analyze.js';
import { commandOf } from '../dist/text/command.js';
import { logAxis, withZeroRow } from '../dist/plot/axes.js';
import { tracePlot } from '../dist/sample/chain-plots.js';

test('the command has all that decides the result, and nothing of where it ran', () => {
  const request = {
    target: { name: 'bits', parameters: { d: 3, beta: 1 } },
    ...{ threads: 3, redis: 'redis://user:secret@host', json: true, out: 'a.csv', maximize: false },
    ...{ timeLimit: 2, bounds: true, plugins: ['a', 'b'], clamp: [['x', -1]], seed: 0 },
    eta: stepSizes('none,0.2:3:12,7,8'),
  };
  expect(commandOf('analyze', request)).toBe(
    'cubewalk analyze bits:d=3,beta=1 --plugin a --plugin b --bounds --clamp x=-1 ' +
      '--eta none,0.2:3:12,7,8 --seed 0 --time-limit 2 --report report.html',
  );
});

test.skipIf(process.platform === 'win32')('a shell reads the words of the command back', () => {
  const target = `it's a "$HOME" \`echo x\` *;.txt`;
  const script = `cubewalk() { printf %s "$2"; }; ${commandOf('sample', { target })}`;
  expect(execFileSync('sh', ['-c', script], { encoding: 'utf8' })).toBe(target);
});

test('a log axis holds its values, with a few distinct ticks', () => {
  const values = (range) =>
    fc.array(fc.double({ min: -range, max: range, noNaN: true }), { minLength: 1 });
  fc.assert(
    fc.property(fc.oneof(values(2), values(12), values(300)), (powers) => {
      const { domain, ticks } = logAxis('', [0, Infinity, ...powers.map((power) => 10 ** power)]);
      for (const power of powers)
        expect(10 ** power >= domain[0] && 10 ** power <= domain[1]).toBe(true);
      expect(new Set(ticks.map(([, label]) => label)).size).toBe(ticks.length);
      expect(ticks.length >= 2 && ticks.length <= 9).toBe(true);
    }),
    { seed: 1, numRuns: 500 },
  );
  const { axis, zero } = withZeroRow(logAxis('', [1e-5, 1]));
  expect(axis.domain[0] < zero && zero < 1e-5).toBe(true);
});

test('thinning a trace hides no excursion', () => {
  const trace = new Float64Array(100_003);
  [trace[54_321], trace[100_002]] = [7, -3];
  const { layers } = tracePlot({ name: 'x', traces: [trace] }, [{ index: 0, colour: 'red' }]);
  const [, band] = layers.find(([mark]) => mark === 'band');
  expect(band.filter(({ y, y2 }) => y !== y2).map(({ y, y2 }) => [y, y2])).toEqual([
    [0, 7],
    [-3, 0],
  ]);
});
