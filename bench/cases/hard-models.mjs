// Public models with known answers, through the command line and with no flag but a time limit.
// HARD_SECONDS and HARD_SEED change the limit and the seed.
import { readFileSync } from 'node:fs';
import { cubewalk, fromRoot, publicModel, withoutPublicModels } from '../support/processes.mjs';

const SECONDS = Number(process.env.HARD_SECONDS ?? 20);
const SEED = process.env.HARD_SEED ?? 1;

function run(args, seconds = SECONDS) {
  const limit = seconds ? ['--time-limit', seconds] : [];
  const done = cubewalk([...args, ...limit, '--seed', SEED, '--json']);
  const result = JSON.parse(done.stdout);
  const warned = result.warnings.length > 0;
  const notes = [
    result.tempering &&
      `${result.tempering.betas.length} rungs, ${result.tempering.roundTrips} round trips`,
    warned && 'warned',
    `${done.seconds.toFixed(1)} s`,
  ];
  return { result, warned, notes: notes.filter(Boolean).join(', '), peakBytes: done.peakBytes };
}

/** The numbers of a `.MAR` or `.PR` file. */
const published = (name) =>
  readFileSync(publicModel(name), 'utf8').trim().split(/\s+/).slice(1).map(Number);

function marginalCase({ id, title, args, truth, mayWarn, seconds, missing }) {
  return {
    id: `hard-marginals-${id}`,
    title: `${title}, marginals`,
    missing,
    check() {
      const { result, warned, notes, peakBytes } = run(['sample', ...args, '--tempering'], seconds);
      const exact = truth();
      const error = Math.max(...result.marginals.map((p, i) => Math.abs((p ?? NaN) - exact[i])));
      return {
        measured: `largest error **${error.toFixed(4)}** (${notes})`,
        goal: `≤ 0.03${mayWarn ? ' or a warning' : ''}`,
        met: error <= 0.03 || (mayWarn && warned),
        peakBytes,
      };
    },
  };
}

function logZCase({ id, title, args, truth, within, errors = Infinity, mayWarn, missing }) {
  return {
    id: `hard-logz-${id}`,
    title: `${title}, ln Z`,
    missing,
    check() {
      const { result, warned, notes, peakBytes } = run([
        'logz',
        '--method',
        'stepping-stones',
        ...args,
      ]);
      const error = Math.abs((result.logZ ?? NaN) - truth());
      const also = errors < Infinity ? ` and ${errors} errors` : '';
      return {
        measured: `off by **${error.toFixed(4)}**, reported error ${result.standardError?.toFixed(4)} (${notes})`,
        goal: `≤ ${within}${also}${mayWarn ? ' or a warning' : ''}`,
        met: error <= Math.min(within, errors * result.standardError) || (mayWarn && warned),
        peakBytes,
      };
    },
  };
}

function networkCases([name, mayWarn = false]) {
  const file = `uai/${name}.uai`;
  const args = [publicModel(file), '--evidence', publicModel(`${file}.evid`)];
  const shared = { id: name, title: name, args, mayWarn, missing: withoutPublicModels };
  // After the count, each variable has its number of values, P(0) and P(1).
  const marginals = () => published(`${file}.MAR`).filter((_, k) => k > 0 && k % 3 === 0);
  return [
    marginalCase({ ...shared, truth: marginals }),
    logZCase({ ...shared, truth: () => published(`${file}.PR`)[0] * Math.LN10, within: 0.2 }),
  ];
}

function torusCase({ target, logZ }) {
  const [, side, J] = /rows=(\d+).*J=([\d.]+)/.exec(target);
  if (side > 32) return [];
  const names = { id: `torus-${side}-${J}`, title: `${side}×${side} torus, J = ${J}` };
  return logZCase({ ...names, args: [target], truth: () => logZ, within: 0.1, errors: 4 });
}

function optimumCase([file, goal, seconds, ...flags]) {
  const title = [file.split('/')[1], ...flags].join(' ');
  return {
    id: `hard-optimize-${title.replace(' -', '')}`,
    title,
    missing: withoutPublicModels,
    check() {
      const { result, notes, peakBytes } = run(['optimize', publicModel(file), ...flags], seconds);
      const { objective, sense, annealing } = result;
      const hits = annealing ? `${annealing.hits} of ${annealing.anneals} anneals` : 'proven';
      const isHighest = sense === 'maximize';
      return {
        measured: `**${objective}** (${hits}, ${notes})`,
        goal: `${isHighest ? '≥' : '≤'} ${goal}`,
        met: isHighest ? objective >= goal : objective <= goal,
        peakBytes,
      };
    },
  };
}

const BRIEF = SECONDS / 10;

export default [
  ...[
    ['Grids_11'],
    ['Grids_12'],
    ['DBN_11'],
    ['Segmentation_11'],
    ['Grids_18', true],
    ['Promedus_24', true],
  ].flatMap(networkCases),
  ...JSON.parse(readFileSync(fromRoot('reference/torus.json'), 'utf8')).flatMap(torusCase),
  marginalCase({
    id: 'curie-weiss',
    title: 'Curie–Weiss, d = 64, β = 0.1, no time limit',
    args: ['curie-weiss:d=64,beta=0.1'],
    truth: () => Array(64).fill(0.5),
    seconds: 0,
  }),
  ...[
    ['biqmac/g05_60.0', 536, BRIEF],
    ['biqmac/w01_100.0', 651, BRIEF],
    ['biqmac/t2g10_5555', 6049461, BRIEF],
    ['biqmac/gka1b.sparse', -133, BRIEF],
    ['biqmac/bqp50-1.sparse', -2098, BRIEF],
    ['biqmac/bqp250-1.sparse', -45607, BRIEF],
    ['qbsolv/bqp50_1.qubo', 2098, BRIEF, '--maximize'],
    ['qbsolv/bqp50_1.qubo', -5176, BRIEF],
    ['qbsolv/factoring.qubo', 21, SECONDS, '--maximize'],
    ['qbsolv/smallestTest.qubo', -2.5, BRIEF],
    ['gset/G1.txt', 11624, SECONDS],
    ['gset/G11.txt', 564, SECONDS],
    ['gset/G14.txt', 3062, SECONDS],
    ['gset/G22.txt', 13358, SECONDS],
    ['gset/G70.txt', 9560, SECONDS],
  ].map(optimumCase),
];
