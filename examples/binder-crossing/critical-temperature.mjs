// The critical temperature of the square-lattice Ising model. There Binder's cumulant is the same
// for every size, so the curves of two sizes cross. An argument names an SVG file for the plot.
import { scan } from '@cubewalk/node';
import { scanFigure } from '@cubewalk/report';
import { writeFileSync } from 'node:fs';

const temperature = [2.18, 2.21, 2.24, 2.26, 2.28, 2.3, 2.33, 2.36];
const scans = {};
for (const side of [8, 16, 32]) {
  const target = `ising:rows=${side},cols=${side},J=1,periodic=true`;
  const result = await scan(target, { temperature, method: 'clusters', draws: 5000, seed: 1 });
  for (const warning of result.warnings) console.warn(warning);
  scans[`${side} × ${side}`] = result;
}

const [small, large] = Object.values(scans)
  .slice(-2)
  .map(({ results }) => results.map(({ observables }) => observables.binder.mean));
const gaps = large.map((binder, k) => binder - small[k]);
const k = gaps.findIndex((gap) => gap < 0);
const share = gaps[k - 1] / (gaps[k - 1] - gaps[k]);
const crossing = temperature[k - 1] + share * (temperature[k] - temperature[k - 1]);
console.log(`The curves cross at T = ${crossing.toFixed(4)}.`);
console.log(`Onsager's value is ${(2 / Math.log(1 + Math.SQRT2)).toFixed(4)}.`);

if (process.argv[2]) {
  const options = {
    title: 'The Ising model on a torus',
    observables: ['binder', 'specificHeat'],
    command: 'node examples/binder-crossing/critical-temperature.mjs FILE.svg',
  };
  writeFileSync(process.argv[2], await scanFigure(scans, options));
}
