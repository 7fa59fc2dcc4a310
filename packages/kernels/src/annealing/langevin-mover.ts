// Annealed importance sampling by DMALA steps, for a target whose sweep would evaluate it once for
// each site. log p and its gradient do not depend on β, so a step is one batch of evaluations.
import {
  checkedLogProb,
  hasCheapUpdates,
  ownBatch,
  Random,
  stateSpace,
  type ChainState,
  type Spins,
  type StateSpace,
  type Target,
} from '@cubewalk/core';

/** Up to here sweeps are affordable, and they cannot be misled by a gradient. */
const LONGEST_BLACK_BOX_SWEEP = 256;
/** Any function of the state makes a valid proposal, so this bound against overflow costs nothing. */
const LARGEST_LOGIT = 100;

/** Only steps along the gradient make headway on this target. */
export function needsGradientSteps(target: Target): boolean {
  const isLong = target.dimension > LONGEST_BLACK_BOX_SWEEP;
  return isLong && target.gradient !== undefined && !hasCheapUpdates(target);
}

interface Point {
  readonly x: Spins;
  readonly gradient: Float64Array;
  logProb: number;
}

interface Run {
  current: Point;
  proposed: Point;
  readonly random: Random;
}

/** A step's β, and its 2/η. */
interface Level {
  readonly beta: number;
  readonly cost: number;
}

export class LangevinMover {
  private readonly space: StateSpace;
  private readonly weights: Float64Array;
  private runs: Run[] = [];

  constructor(
    private readonly target: Target,
    private readonly logQ: readonly (readonly number[])[],
  ) {
    this.space = stateSpace(target);
    this.weights = new Float64Array(this.space.maxCardinality);
  }

  load(states: readonly ChainState[]): void {
    const pointAt = (x: Spins): Point => ({
      ...{ x: x.slice(), logProb: NaN },
      gradient: new Float64Array(this.space.entries),
    });
    this.runs = states.map(({ spins, random }) => ({
      ...{ current: pointAt(spins), proposed: pointAt(spins) },
      random: new Random(random),
    }));
    this.evaluate(this.runs.map(({ current }) => current));
  }

  save(): ChainState[] {
    return this.runs.map(({ current, random }) => ({
      spins: current.x.slice(),
      random: random.save(),
    }));
  }

  read(chain: number, out: Spins): void {
    out.set(this.runs[chain].current.x);
  }

  /** The best η changes along the way, so each step draws its own: from ∞ to that of about one flip. */
  anneal(_from: number, beta: number, excesses: Float64Array): void {
    const { runs, space } = this;
    const proposals = runs.map(({ current, proposed, random }) => {
      const level = { beta, cost: random.uniform() * Math.log(space.entries) };
      return { level, forward: this.logChance(current, proposed.x, level, random) };
    });
    this.evaluate(runs.map(({ proposed }) => proposed));
    runs.forEach((run, chain) => {
      const { current, proposed } = run;
      const { level, forward } = proposals[chain];
      const [before, after] = [this.logReference(current.x), this.logReference(proposed.x)];
      const gain = beta * (proposed.logProb - current.logProb) + (1 - beta) * (after - before);
      const logRatio = gain + this.logChance(proposed, current.x, level) - forward;
      excesses[chain] = Number.isNaN(logRatio) ? NaN : current.logProb - before;
      if (run.random.exponential() > -logRatio) [run.current, run.proposed] = [proposed, current];
    });
  }

  /** Of proposing `to`, which is first drawn where there is a `random`. */
  private logChance(from: Point, to: Spins, level: Level, random?: Random): number {
    const { space, weights } = this;
    let [log, chance] = [0, 1];
    for (let site = 0; site < to.length; site++) {
      const total = this.weighValues(from, site, level);
      if (random) {
        let value = 0;
        const last = space.cardinality(site) - 1;
        for (let left = random.uniform() * total; value < last && (left -= weights[value]) >= 0;)
          value++;
        to[site] = space.encode(value);
      }
      chance *= weights[space.valueAt(to, site)] / total;
      if (chance > 1e-100) continue;
      log += Math.log(chance);
      chance = 1;
    }
    return log + Math.log(chance);
  }

  /** Fills `weights` with DULA's odds for each value of the site, and gives their sum. */
  private weighValues({ x, gradient }: Point, site: number, { beta, cost }: Level): number {
    const { space, weights } = this;
    const logQ = this.logQ[site];
    const own = space.valueAt(x, site);
    const first = space.offset(site);
    let total = (weights[own] = 1);
    for (let k = 0; k < logQ.length; k++) {
      if (k === own) continue;
      const slope = space.isCategorical
        ? gradient[first + k] - gradient[first + own]
        : -2 * x[site] * gradient[site];
      const logit = (beta * slope + (1 - beta) * (logQ[k] - logQ[own])) / 2 - cost;
      total += weights[k] = Math.exp(Math.max(-LARGEST_LOGIT, Math.min(logit, LARGEST_LOGIT)));
    }
    return total;
  }

  private logReference(x: Spins): number {
    let sum = 0;
    for (let site = 0; site < x.length; site++) sum += this.logQ[site][this.space.valueAt(x, site)];
    return sum;
  }

  private evaluate(points: readonly Point[]): void {
    const { target } = this;
    const logProbs = new Float64Array(points.length).fill(NaN);
    const gradients = points.map(({ gradient }) => gradient);
    const evaluateBatch = ownBatch(target);
    evaluateBatch?.(
      points.map(({ x }) => x),
      logProbs,
      gradients,
    );
    points.forEach((point, k) => {
      // A single call also names the fault of a batch.
      point.logProb = Number.isFinite(logProbs[k]) ? logProbs[k] : checkedLogProb(target, point.x);
      if (!evaluateBatch) target.gradient?.(point.x, point.gradient);
    });
  }
}
