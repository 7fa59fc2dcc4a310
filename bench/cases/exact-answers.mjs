// Variable elimination on public networks, as whole commands.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { cubewalk, fromRoot, publicModel, withoutPublicModels } from '../support/processes.mjs';

const filesIn = (folder, ending) =>
  existsSync(folder)
    ? readdirSync(folder).flatMap((name) => (name.endsWith(ending) ? `${folder}/${name}` : []))
    : [];
const networks = [publicModel('uai'), fromRoot('../shared/benchmarks/uai')]
  .flatMap((folder) => filesIn(folder, '.PR'))
  .map((path) => path.slice(0, -'.PR'.length));
const nameOf = (path) => /([^/.]+)[^/]*$/.exec(path)[1];
const withEvidence = (path) => [path, '--evidence', `${path}.evid`];
const published = (path) => readFileSync(path, 'utf8').trim().split(/\s+/).slice(1).map(Number);

function cost(args) {
  const { seconds, peakBytes } = cubewalk(args);
  return { cost: seconds, peakBytes };
}

function marginals(args) {
  const done = cubewalk(['marginals', ...args, '--json']);
  return { ...done, result: JSON.parse(done.stdout) };
}

const plan = ({ width, cases, seconds }) =>
  `width ${width}, ${cases} ${cases === 1 ? 'case' : 'cases'}, foreseen ${seconds} s`;

function speedCase([name, atMost]) {
  const args = withEvidence(publicModel(`uai/${name}.uai`));
  return {
    id: `exact-speed-${name}`,
    title: `marginals of ${name}`,
    missing: withoutPublicModels,
    ours: () => cost(['marginals', ...args]),
    baseline: () => cost(['inspect', ...args]),
    ...{ against: 'inspect', unit: 's', atMost },
  };
}

function networkCase(path) {
  return {
    id: `exact-uai-${nameOf(path)}`,
    title: nameOf(path),
    check() {
      const { result, seconds, peakBytes } = marginals([...withEvidence(path), '--time-limit', 30]);
      const laws = result.probabilities ?? result.marginals.map((p) => [1 - p, p]);
      const words = [laws.length, ...laws.flatMap((law) => [law.length, ...law])];
      const truth = existsSync(`${path}.MAR`) ? published(`${path}.MAR`) : [];
      const error = Math.max(0, ...truth.map((value, k) => Math.abs(value - words[k])));
      const ratio = result.logZ / Math.LN10 / published(`${path}.PR`)[0];
      const errors = `marginals off by ${truth.length ? error.toExponential(0) : '–'}, log Z by ${Math.abs(ratio - 1).toExponential(0)} of itself`;
      return {
        measured: `**${seconds.toFixed(1)} s** (${plan(result.elimination)}; ${errors})`,
        goal: 'exact, ≤ 1e-5',
        met: result.exact && error <= 1e-5 && Math.abs(ratio - 1) <= 1e-5,
        peakBytes,
      };
    },
  };
}

function bayesCase(path) {
  return {
    id: `exact-bif-${nameOf(path)}`,
    title: `${nameOf(path)}, without and with evidence`,
    check() {
      const { result, seconds, peakBytes } = marginals([path]);
      // P(a = x | b = y) P(b = y) is the same both ways round.
      const [a, b] = [0, result.variables.length - 1];
      const lawOf = ({ probabilities, marginals }, i) =>
        probabilities?.[i] ?? [1 - marginals[i], marginals[i]];
      const valueOf = (i) => lawOf(result, i).indexOf(Math.max(...lawOf(result, i)));
      const chance = (answer, i) => lawOf(answer, i)[valueOf(i)];
      const given = (i) =>
        marginals([path, '--clamp', `${result.variables[i]}=${result.values[i][valueOf(i)]}`])
          .result;
      const [onA, onB] = [given(a), given(b)];
      const gap = Math.abs(chance(onA, b) * chance(result, a) - chance(onB, a) * chance(result, b));
      return {
        measured: `**${seconds.toFixed(1)} s** (${plan(result.elimination)}; ln Z ${result.logZ.toExponential(0)})`,
        goal: "exact, and Bayes's rule holds",
        met: [result, onA, onB].every(({ exact }) => exact) && gap < 1e-12,
        peakBytes,
      };
    },
  };
}

function memoryCase([name, mebibytes]) {
  return {
    id: `exact-memory-${name}`,
    title: `${name} with --max-memory ${mebibytes}`,
    missing: withoutPublicModels,
    check() {
      const path = networks.find((each) => nameOf(each) === name);
      const { result, seconds, peakBytes } = marginals([
        ...withEvidence(path),
        ...['--max-memory', mebibytes, '--method', 'exact'],
      ]);
      return {
        measured: `${seconds.toFixed(1)} s (${plan(result.elimination)})`,
        goal: `≤ ${mebibytes} MiB`,
        met: peakBytes <= mebibytes * 2 ** 20,
        peakBytes,
      };
    },
  };
}

function tooWideCase(target) {
  const path = target.endsWith('.txt') ? publicModel(`gset/${target}`) : target;
  return {
    id: `exact-too-wide-${nameOf(target).split(':')[0]}`,
    title: `${target} is found too wide`,
    missing: () => path !== target && withoutPublicModels(),
    ours() {
      const began = performance.now();
      try {
        cubewalk(['marginals', path, '--method', 'exact', '--time-limit', 30]);
      } catch (error) {
        if (/out of reach/.test(error.message)) return { cost: (performance.now() - began) / 1000 };
      }
      throw new Error(`${target} was not refused.`);
    },
    baseline: () => cost(['inspect', path]),
    ...{ against: 'inspect', unit: 's', atMost: 5, repeats: 3 },
  };
}

export default [
  ...Object.entries({ Promedus_24: 3, Segmentation_11: 3, Grids_11: 10, DBN_11: 10 }).map(
    speedCase,
  ),
  ...networks.map(networkCase),
  ...filesIn(fromRoot('../shared/benchmarks/bif'), '.bif.gz').map(bayesCase),
  ...Object.entries({ Grids_18: 256, linkage_14: 256, DBN_11: 160, linkage_24: 1024 }).map(
    memoryCase,
  ),
  ...['G22.txt', 'G70.txt', 'ising:rows=32,cols=32,J=0.4'].map(tooWideCase),
];
