import { cubewalk, fromRoot, node, timed } from '../support/processes.mjs';
import { spinGlass } from '../support/sampling-models.mjs';

const wallTime = ({ seconds, peakBytes }) => ({ cost: seconds, peakBytes });

function run(model, chains, threads, thin = 20) {
  const flags = `--chains ${chains} --draws 4000 --thin ${thin} --seed 1 --json --threads ${threads}`;
  return ['sample', model, ...flags.split(' ')];
}

const onThreads = (threads, model, thin) => wallTime(cubewalk(run(model, 32, threads, thin)));

/** The start and the diagnostics run on one thread, so the ratio grows with the run's length. */
const twoThreads = (id, thin) => ({
  id: `threads-${id}`,
  title: `32 chains on two threads, 64×64 Gaussian spin glass, ${thin} sweeps per draw`,
  against: 'one thread',
  unit: 's',
  atLeast: 1.7,
  prepare: (folder) => spinGlass(folder, 64),
  ours: (model) => onThreads(2, model, thin),
  baseline: (model) => onThreads(1, model, thin),
});

const start = (id, command) => ({
  id: `start-${id}`,
  title: `\`cubewalk ${command}\``,
  against: 'an empty Node process',
  unit: 's',
  atMost: 4,
  repeats: 21,
  ours: () => wallTime(cubewalk(command.split(' '))),
  baseline: () => wallTime(node(['-e', '0'])),
});

export default [
  twoThreads('short', 20),
  twoThreads('long', 100),
  {
    // Two cores that share their hardware give less than twice the speed, whatever runs on them.
    id: 'threads-ceiling',
    title: 'the short run on two threads',
    against: 'two separate processes with 16 chains each',
    unit: 's',
    atMost: 1.15,
    prepare: (folder) => spinGlass(folder, 64),
    ours: (model) => onThreads(2, model),
    baseline(model) {
      const command = [
        process.execPath,
        fromRoot('packages/cli/dist/bin.js'),
        ...run(model, 16, 1),
      ];
      return wallTime(timed('sh', ['-c', '"$@" & "$@"; wait', 'sh', ...command]));
    },
  },
  start('help', '--help'),
  start('sample', 'sample ising:rows=3,cols=3,J=0.3 --draws 100'),
];
