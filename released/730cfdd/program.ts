// Written against this release, and never edited. It prints what `program.json` holds.
import { analyzeKernel, checkPlugin, transitionMatrix } from '@cubewalk/analysis';
import { diagnose } from '@cubewalk/analysis/chains';
import { wasserstein } from '@cubewalk/analysis/exact';
import * as cli from '@cubewalk/cli';
import {
  InputError,
  metropolis,
  pairwiseTarget,
  Registry,
  sample,
  samplerOf,
  temper,
  track,
  type FormatEntry,
  type Kernel,
  type Pairwise,
  type Plugin,
  type Score,
  type Spec,
  type Spins,
  type Target,
} from '@cubewalk/core';
import * as kernels from '@cubewalk/kernels';
import { glauberScore, scoresPlugin, steinScore } from '@cubewalk/scores';
import { clamp, ising, rbm, readModel, sk, targetsPlugin } from '@cubewalk/targets';

const out: Record<string, unknown> = {};
const short = { seed: 1, draws: 50, warmup: 40 };

class Ring implements Target {
  readonly dimension = 5;
  private readonly strength = 0.4;
  logProb(x: Spins): number {
    return x.reduce((sum, spin, i) => sum + this.strength * spin * x[(i + 1) % 5], 0);
  }
}

const named: FormatEntry = {
  summary: 'the name of a target',
  read(file, options) {
    const registry: Registry = options.registry;
    return { target: registry.createTarget(file.text().trim()), description: 'by name' };
  },
};
const mine: Plugin = {
  name: 'mine',
  targets: { ring: { summary: 'five spins', create: () => new Ring() } },
  scores: {
    halved: {
      summary: 'half the glauber score',
      create(target): Score {
        const alignment = (gain: number): number => -gain / 4;
        const score: Score = (x, values) => {
          const state = track(target as Target, x);
          x.forEach((spin, i) => (values[i] = spin * alignment(state.flipGain(i))));
        };
        return Object.assign(score, { alignment });
      },
    },
  },
  formats: { named },
};
const registry = new Registry([targetsPlugin, scoresPlugin, kernels.kernelsPlugin, mine]);

const lattice = ising({ rows: 2, cols: 3, J: 0.4, h: 0.1 });
const setup = { target: lattice, score: glauberScore(lattice), eta: 0.6 };
const own: Target = { ...pairwiseTarget(lattice.pairwise as Pairwise), name: 'own' };
const metropolisSweep: Kernel = {
  ...kernels.gibbsSweep({ target: lattice }),
  flipLogit: (state, site) => -Math.log(2 / Math.min(1, Math.exp(state.flipGain(site))) - 1),
  tuned: undefined,
};
const machine = rbm({ visible: 5, hidden: 2 });
const cold = temper(clamp(lattice, [['0', 1]]), 0.5);
const runs: [Target, Kernel | ((eta: number) => Kernel)][] = [
  [lattice, kernels.gibbsSweep({ target: lattice })],
  [lattice, { ...kernels.dups(setup), tuned: undefined }],
  [lattice, (eta) => kernels.dmala({ ...setup, eta })],
  [lattice, metropolis(kernels.dula(setup), lattice)],
  [lattice, metropolisSweep],
  [own, registry.createKernel({ kernel: 'dmaps', score: 'halved', eta: 0.5 }, own)],
  [new Ring(), kernels.gibbs({ target: new Ring() })],
  [machine, kernels.dmaps({ target: machine, score: steinScore(machine), eta: 1 })],
  [cold as Target, kernels.gibbsSweep({ target: cold })],
];
out.runs = [];
for (const [target, kernel] of runs) {
  const run = await sample(target, kernel, short);
  (out.runs as unknown[]).push([run.path, run.exact, run.eta, diagnose(target, run).marginals]);
}
out.tempered = [
  ...(await kernels.sampleTempered(lattice, { ...short, thin: 1, kernel: () => metropolisSweep })).marginals,
];
out.fastPath = [kernels.dula(setup).tuned?.path, samplerOf(lattice, kernels.dula(setup)).path];
out.annealed = (await kernels.anneal(sk({ d: 8 }), { seed: 1 })).logProb;
out.relaxation = analyzeKernel(lattice, kernels.dups(setup)).relaxationTime;
out.stay = transitionMatrix(lattice, kernels.gibbs({ target: lattice })).get(0, 0);
out.distance = wasserstein(Float64Array.of(1, 0, 0, 0), Float64Array.of(0, 0, 0, 1));
out.conforms = checkPlugin(mine, { targets: ['ring'] }).passed;
const bytes = Uint8Array.from('ring', (letter) => letter.charCodeAt(0));
out.read = readModel({ name: 'f', bytes }, { registry, format: 'named' }).target.dimension;

const model: cli.ModelRequest = { target: 'sk:d=6', clamp: [['0', 1]], temperature: 2 };
const parts: [Spec, readonly string[] | undefined] = [model.target, model.plugins];
const everywhere = { ...model, seed: 1, threads: 1, json: true };
const stages = new Set<string>();
const watch: cli.Watch = { onProgress: ({ stage }) => stages.add(stage) };
const request: cli.SampleRequest = { ...everywhere, ...short, kernel: 'dmala', init: 'up' };
const cell: cli.CellResult = (await cli.analyzeModel({ ...everywhere, kernel: 'dups' })).results[0];
const race = await cli.compareKernels({ ...everywhere, kernel: ['gibbs'], timeLimit: 0.1 });
const listing: cli.Listing = await cli.listEntries();
out.commands = {
  parts,
  sample: await cli.sampleModel(request, watch),
  stages: [...stages],
  logZ: await cli.logZModel(everywhere),
  optimize: await cli.optimizeModel(everywhere),
  inspect: await cli.inspectModel(everywhere),
  cell,
  race: race.results.map(({ kernel, exact }: cli.KernelResult) => [kernel, exact]),
  listed: listing.kernels.some(({ name }) => name === 'dmaps'),
  checked: (await cli.checkPlugins({ ...everywhere, targets: ['bits:d=2,beta=1'] })).passed,
  refused: await Promise.all(
    [cli.reproducePaper({ eta: [] }), cli.startWorker({ redis: '' })].map((call) =>
      call.then(() => false, InputError.is),
    ),
  ),
};
console.log(JSON.stringify(out));
