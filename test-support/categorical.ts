// Categorical models, and the exact matrices of the kernels on them, straight from the formulas.
import { pairTablesTarget, Random } from '@cubewalk/core';

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const normalized = (weights) => weights.map((weight) => weight / sum(weights));
const softmax = (logits) => normalized(logits.map((l) => Math.exp(l - Math.max(...logits))));
const upTo = (size) => Array.from({ length: size }, (_, k) => k);

/** Site 0 changes fastest. */
export const statesOf = (sizes) =>
  sizes
    .reduce((states, size) => upTo(size).flatMap((k) => states.map((x) => [...x, k])), [[]])
    .map((x) => Int8Array.from(x));

/** Random tables on all pairs of sites. */
export function randomTables(sizes, scale = 1, seed = 1) {
  const random = Random.fromSeed(seed);
  const draw = () => scale * (2 * random.uniform() - 1);
  const terms = sizes.map((a, i) =>
    sizes.slice(0, i).map((b) => upTo(a).map(() => upTo(b).map(draw))),
  );
  const edges = sizes.flatMap((_, i) => sizes.flatMap((_, j) => (i === j ? [] : [[i, j]])));
  const tables = edges.map(([i, j]) =>
    upTo(sizes[j]).flatMap((l) =>
      upTo(sizes[i]).map((k) => (j < i ? terms[i][j][k][l] : terms[j][i][l][k])),
    ),
  );
  return pairTablesTarget(sizes, {
    constant: 0.3,
    fields: Float64Array.from({ length: sum(sizes) }, draw),
    offsets: Int32Array.from(upTo(sizes.length + 1), (i) => i * (sizes.length - 1)),
    neighbours: Int32Array.from(edges, ([, j]) => j),
    tableStarts: Int32Array.from(tables, (_, k) => tables.slice(0, k).flat().length),
    tables: Float64Array.from(tables.flat()),
  });
}

/** A random log p in each state, and a gradient that has nothing to do with it. */
export function randomValues(sizes, seed = 1) {
  const random = Random.fromSeed(seed);
  const draw = () => 2 * random.uniform() - 1;
  const rows = new Map(
    statesOf(sizes).map((x) => [x.join(), [draw(), upTo(sum(sizes)).map(draw)]]),
  );
  return {
    dimension: sizes.length,
    cardinalities: sizes,
    logProb: (x) => rows.get(x.join())[0],
    gradient: (x, out) => out.set(rows.get(x.join())[1]),
  };
}

export const product = (a, b) =>
  a.map((row) => b.map((_, y) => sum(row.map((p, z) => p * b[z][y]))));

/** `slip` multiplies the score, or log p in a Gibbs kernel, for a law that must not fit. */
export function categoricalLaw(target, { kernel, score = 'glauber', eta = undefined }, slip = 1) {
  const sizes = Array.from(target.cardinalities);
  const states = statesOf(sizes);
  const logP = (x) => target.logProb(x);
  const gains = (x, i) => upTo(sizes[i]).map((k) => logP(x.with(i, k)) - logP(x));
  const conditional = (x, i) => softmax(gains(x, i).map((gain) => slip * gain));
  function differences(x, i) {
    const gradient = new Float64Array(sum(sizes));
    if (score === 'stein') target.gradient(x, gradient);
    const own = Array.from(gradient.subarray(sum(sizes.slice(0, i))).subarray(0, sizes[i]));
    const scores = {
      glauber: () => gains(x, i),
      gibbs: () => softmax(gains(x, i)).map((p, k) => (k === x[i] ? 0 : 2 * Math.log(p))),
      stein: () => own.map((entry) => entry - own[x[i]]),
    };
    return scores[score]().map((difference) => slip * difference);
  }
  const matrix = (entry) => states.map((x) => states.map((y) => entry(x, y)));
  const changed = (x, y) => upTo(x.length).filter((i) => x[i] !== y[i]);
  const withStay = (moves) => moves.map((row, x) => row.with(x, 1 - sum(row.with(x, 0))));
  const single = (chance) =>
    matrix((x, y) => (changed(x, y).length === 1 ? chance(x, changed(x, y)[0], y) : 0));
  const stage = (weight) =>
    states.map((x) => {
      const laws = sizes.map((_, i) =>
        softmax(differences(x, i).map((d, k) => (k === x[i] ? 0 : -2 / eta + weight * d))),
      );
      return states.map((y) => laws.reduce((p, law, i) => p * law[y[i]], 1));
    });
  const adjusted = (q) =>
    withStay(
      q.map((row, x) =>
        row.map((p, y) => Math.min(p, q[y][x] * Math.exp(logP(states[y]) - logP(states[x])))),
      ),
    );
  const visits = (rate) => withStay(single((x, i, y) => rate * conditional(x, i)[y[i]]));
  const redraw = (i) =>
    matrix((x, y) => (changed(x, y).every((j) => j === i) ? conditional(x, i)[y[i]] : 0));
  function dmaps() {
    const [u, v] = [stage(0), stage(1)];
    const levels = states.map((z) => {
      const rows = sizes.map((_, i) => differences(z, i));
      return states.map((x) => logP(x) - sum(rows.map((row, i) => row[x[i]])));
    });
    const move = (x, y) =>
      sum(levels.map((level, z) => u[x][z] * v[z][y] * Math.min(1, Math.exp(level[y] - level[x]))));
    return withStay(states.map((_, x) => states.map((_, y) => move(x, y))));
  }
  /** Unit time at rate 1 for each site: a Poisson number of visits. */
  function dynamics() {
    const step = visits(1 / sizes.length);
    let term = matrix((x, y) => (x === y ? Math.exp(-sizes.length) : 0));
    let total = term;
    for (let n = 1; n < 50; n++) {
      term = product(term, step).map((row) => row.map((p) => (p * sizes.length) / n));
      total = total.map((row, x) => row.map((p, y) => p + term[x][y]));
    }
    return total;
  }
  return {
    gibbs: () => visits(eta ? Math.exp(-2 / eta) : 1 / sizes.length),
    'gibbs-sweep': () => upTo(sizes.length).map(redraw).reduce(product),
    'glauber-dynamics': dynamics,
    dula: () => stage(0.5),
    dmala: () => adjusted(stage(0.5)),
    dups: () => product(stage(0), stage(1)),
    dmaps,
    gwg: () => adjusted(single((x, i, y) => Math.exp(differences(x, i)[y[i]] / 2)).map(normalized)),
  }[kernel]();
}

const SCORES = ['stein', 'gibbs', 'glauber'];
export const CHOICES = [
  { kernel: 'gibbs' },
  { kernel: 'gibbs', eta: 1.2 },
  { kernel: 'gibbs-sweep' },
  { kernel: 'glauber-dynamics' },
  ...SCORES.map((score) => ({ kernel: 'gwg', score })),
  ...['dula', 'dmala', 'dups', 'dmaps'].flatMap((kernel) =>
    SCORES.map((score) => ({ kernel, score, eta: 1.5 })),
  ),
];
