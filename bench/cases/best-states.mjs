// `optimize` on one thread and with no flag but a time limit, beside plain annealing in the same time.
// BEST_SEEDS changes the number of seeds.
import { existsSync } from 'node:fs';
import { cubewalk, fromRoot } from '../support/processes.mjs';

const SEEDS = Number(process.env.BEST_SEEDS ?? 5);

function run(path, seconds, seed, ...flags) {
  const args = ['--threads', 1, '--time-limit', seconds, '--seed', seed, '--json', ...flags];
  const done = cubewalk(['optimize', path, ...args]);
  return { ...done, ...JSON.parse(done.stdout) };
}

/** With `always`, each of ten seeds has to reach the goal, and otherwise their median. */
function searchCase([file, seconds, goal, known, always = false]) {
  const [path, name] = [fromRoot(`../shared/${file}`), file.split('/')[2].replace(/\.[a-z]+$/, '')];
  return {
    id: `best-${name}-${seconds}`,
    title: `${name}, ${seconds} s`,
    missing: () => !existsSync(path) && `../shared/${file} is absent`,
    check() {
      const runs = Array.from({ length: always ? 10 : SEEDS }, (_, k) => run(path, seconds, k + 1));
      const sign = runs[0].sense === 'maximize' ? 1 : -1;
      const values = runs.map(({ objective }) => objective).sort((a, b) => sign * (a - b));
      const median = values[(values.length - 1) >> 1];
      const reached = values.filter((value) => sign * value >= sign * known).length;
      const longest = Math.max(...runs.map((each) => each.seconds)).toFixed(2);
      const plain = run(path, seconds, 1, '--chains', 16).objective;
      return {
        measured: `**${median}** (${reached} of ${runs.length} at ${known} or better, at most ${longest} s; plain annealing ${plain})`,
        goal: `${sign > 0 ? '≥' : '≤'} ${goal}${always ? ' for every seed' : ''}`,
        met: sign * (always ? values[0] : median) >= sign * goal,
        peakBytes: Math.max(...runs.map((each) => each.peakBytes)),
      };
    },
  };
}

export default [
  ['benchmarks/gset/G72.txt', 5, 6984, 7008],
  ['benchmarks/gset/G81.txt', 5, 13998, 14060],
  ['benchmarks/gset/G81.txt', 1, 13968, 14060],
  ['benchmarks/gset/G55.txt', 5, 10291, 10299],
  ['models/gset/G70.txt', 5, 9580, 9591],
  ['models/gset/G22.txt', 5, 13358, 13359],
  ['benchmarks/biqmac/ising2.5-100_5555', 2, 2460049, 2460049, true],
  ['benchmarks/biqmac/ising2.5-300_5555', 5, 8579363, 8579363],
  ['benchmarks/biqmac/gka5f.sparse', 2, -190507, -190507],
  ['benchmarks/biqmac/gka5f.sparse', 0.5, -190507, -190507],
].map(searchCase);
