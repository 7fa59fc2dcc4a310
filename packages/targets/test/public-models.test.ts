import { readdirSync, readFileSync } from 'node:fs';
import { logProbTable, logSumExp, Random, sigmoid, track } from '@cubewalk/core';
import { clamp, readEvidence } from '@cubewalk/targets';
import { expect, test } from 'vitest';
import { publicModel } from '../../../test-support/files.js';
import { allStates, expectClose, logZ, publicSource, readPublic, trueTable } from './support.js';

const AUCTIONS = 'dimacs/auctions_wt-cat_sched_60_70_0003.txt.wcnf';

const FORMATS = [
  [/\.sparse$/, 'biqmac'],
  [/^(gset|biqmac)/, 'maxcut'],
  [/^qbsolv|bqp50_01/, 'qbsolv'],
  [/\.json$/, 'bqm'],
  [/^dimod/, 'coo'],
  [/^uai/, 'uai'],
  [/^dimacs/, 'dimacs'],
];

function withEvidence(context, name) {
  const { target } = readPublic(context, name);
  return clamp(target, readEvidence(publicSource(context, `${name}.evid`), target));
}

/** The feasible draws of four Gibbs chains, and their share. */
function feasibleDraws(target, sweeps) {
  const random = Random.fromSeed(1);
  const draws = [];
  for (let chain = 0; chain < 4; chain++) {
    const x = new Int8Array(target.dimension).map(() => random.spin());
    const tracker = track(target, x);
    for (let sweep = 0; sweep < sweeps; sweep++) {
      for (let i = 0; i < x.length; i++)
        if (random.uniform() < sigmoid(tracker.flipGain(i))) tracker.flip(i);
      if (target.isFeasible(x)) draws.push(x.slice());
    }
  }
  return { draws, share: draws.length / (4 * sweeps) };
}

test('every file is read in its own format', (context) => {
  const names = readdirSync(publicModel(context, ''), { recursive: true })
    .map((name) => name.replaceAll('\\', '/'))
    .filter((name) => name.includes('/') && !/\.(MAR|PR|evid)$/.test(name));
  expect(names.length).toBeGreaterThanOrEqual(30);
  for (const name of names) {
    expect([name, readPublic(context, name).format]).toEqual([
      name,
      FORMATS.find(([pattern]) => pattern.test(name))[1],
    ]);
  }
});

test.for([
  ['uai/ChestClinic.uai', 0],
  ['uai/simple5.uai', 4.9778493],
  ['dimacs/uf020-01.cnf', Math.log10(8)],
])('%s has its known log Z', ([name, log10Z], context) => {
  expect(logZ(readPublic(context, name).target) / Math.LN10).toBeCloseTo(log10Z, 6);
});

test.for([
  ['biqmac/gka1b.sparse', -133],
  ['qbsolv/smallestTest.qubo', -2.5],
  ['dimacs/small.wcnf', 5],
])('%s has its known minimum', ([name, minimum], context) => {
  const { target } = readPublic(context, name);
  const table = trueTable(target);
  const best = table.indexOf(table.reduce((a, b) => Math.max(a, b)));
  const x = new Int8Array(target.dimension).map((_, i) => ((best >> i) & 1 ? 1 : -1));
  expectClose([target.objective.value(x), -table[best]], [minimum, minimum]);
});

test('one Beasley problem reads alike from its three files', (context) => {
  const { pairwise } = readPublic(context, 'biqmac/bqp50-1.sparse').target;
  for (const name of ['qbsolv/bqp50_1.qubo', 'dimod/bqp50_01.qubo']) {
    const other = readPublic(context, name, { maximize: true }).target.pairwise;
    for (const part of ['fields', 'neighbours', 'couplings'])
      expectClose(other[part], pairwise[part]);
  }
});

test.for(['Grids_11', 'DBN_11', 'Segmentation_11'])('%s is pairwise', (name, context) => {
  expect(withEvidence(context, `uai/${name}.uai`).pairwise).toBeDefined();
});

test('in ChestClinic most draws are feasible, and the gate is no wall', (context) => {
  const { target } = readPublic(context, 'uai/ChestClinic.uai');
  expect(logZ(target) - logSumExp(logProbTable(target))).toBeGreaterThan(Math.log(0.5));
  const { draws } = feasibleDraws(target, 2000);
  const crossings = draws.filter((x, k) => k > 0 && x[5] !== draws[k - 1][5]);
  expect(crossings.length).toBeGreaterThan(20);
  expect(allStates(8).filter((x) => target.isFeasible(x)).length).toBe(128);
});

test('chains visit all 8 solutions of uf020-01', (context) => {
  const { draws, share } = feasibleDraws(readPublic(context, 'dimacs/uf020-01.cnf').target, 1000);
  expect(share).toBeGreaterThan(0.25);
  expect(new Set(draws.map(String)).size).toBe(8);
});

test('the auctions file is pairwise, and its best feasible draw is no better than the optimum', (context) => {
  const { target } = readPublic(context, AUCTIONS);
  const { draws, share } = feasibleDraws(target, 500);
  expect(target.pairwise).toBeDefined();
  expect(share).toBeGreaterThan(0.25);
  expect(Math.min(...draws.map((x) => target.objective.value(x)))).toBeGreaterThanOrEqual(61169);
});

test('in Promedus_24 with its evidence, chains stay feasible and still change their explanation', (context) => {
  const target = withEvidence(context, 'uai/Promedus_24.uai');
  const { draws, share } = feasibleDraws(target, 10000);
  expect([target.dimension, share > 0.25]).toEqual([196, true]);
  const published = readFileSync(publicModel(context, 'uai/Promedus_24.uai.MAR'), 'utf8')
    .trim()
    .split(/\s+/);
  const uncertain = target.labels.flatMap((label, site) =>
    Math.abs(published[4 + 3 * label] - 0.5) < 0.4 ? [site] : [],
  );
  expect(uncertain.length).toBeGreaterThan(40);
  for (const site of uncertain) expect(new Set(draws.map((x) => x[site])).size).toBe(2);
});
