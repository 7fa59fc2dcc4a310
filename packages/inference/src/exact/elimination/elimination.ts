// Exact answers by variable elimination, where its cost allows.
import {
  counted,
  InputError,
  modelName,
  Random,
  showState,
  stateSpace,
  type Spins,
  type Target,
} from '@cubewalk/core';
import { factorSum, figure } from '@cubewalk/core/internal';
import type { Watch } from '../../engine/watch.js';
import { followPlan } from './conditioning.js';
import { networkOf, type Network } from './network.js';
import type { Question } from './passes.js';
import { MAX_WIDTH, planOf, type Budget, type Plan } from './plan.js';

export interface EliminationLimits {
  /** By the cost that is foreseen, not by the clock, so that the choice of method is repeatable. */
  readonly seconds: number;
  /** In MiB, of the whole process. */
  readonly maxMemory?: number;
}

/** What an elimination takes, or would take. */
export interface EliminationCost {
  /** The most variables in one table. `null` where no order was found that keeps it to 100. */
  readonly width: number | null;
  /** Foreseen, for one core of a recent machine. */
  readonly seconds: number | null;
  readonly mebibytes: number | null;
  /** The variables that are fixed at each of their values in turn, to save memory. */
  readonly conditioned: number;
}

export interface Eliminated {
  /** log Z, or the best state's log p. It is −∞ where no state is feasible, and the rest is void. */
  readonly log: number;
  /** For each site, the probability of +1, or of each of its values. */
  readonly marginals: Float64Array;
  readonly best: Spins;
}

const DEFAULT_MAX_MEMORY = 4096;
const MEBIBYTE = 2 ** 20;
/** Node itself takes so many MiB, and freed tables wait a while for the garbage collector. */
const OWN_MEMORY = 128;
const TABLE_SHARE = 0.6;
/** Offsets are 32-bit integers. */
const MOST_BYTES = 2 ** 34;
const SECONDS_PER_ENTRY: Record<Question, number> = {
  'log Z': 2e-9,
  'best state': 2e-9,
  marginals: 4.5e-9,
};
/** The search for an order takes at most this share of the time, in steps of about 4 ns. */
const SEARCH_STEPS_PER_SECOND = 2.5e7;
const MOST_SEARCH_STEPS = 2e8;
/** Taking the factors in must stay a small share of the time as well. */
const FACTORS_PER_SECOND = 2e4;
const MAX_FACTORS = 2 ** 19;
const BREATH_MILLISECONDS = 50;
const CHECKED_STATES = 4;

export class Elimination {
  /** The components that are within the limits. */
  private readonly plans: Plan[] = [];
  private readonly network?: Network;
  /** Of all components together. */
  readonly cost: EliminationCost | null = null;
  /** Why it cannot answer for the whole model. */
  readonly obstacle?: string;

  constructor(
    private readonly target: Target,
    private readonly question: Question,
    { seconds, maxMemory = DEFAULT_MAX_MEMORY }: EliminationLimits,
  ) {
    const network = networkOf(
      target,
      Math.ceil(Math.min(FACTORS_PER_SECOND * seconds, MAX_FACTORS)),
    );
    if (typeof network === 'string') {
      this.obstacle = network;
      return;
    }
    this.network = network;
    const rate = SECONDS_PER_ENTRY[question];
    const room = Math.max(maxMemory - OWN_MEMORY, maxMemory / 8) * TABLE_SHARE * MEBIBYTE;
    const budget: Budget = { work: seconds / rate, bytes: Math.min(room, MOST_BYTES) };
    const effort = { left: Math.min(SEARCH_STEPS_PER_SECOND * seconds, MOST_SEARCH_STEPS) };
    const all = network.components
      .toSorted((a, b) => a.sites.length - b.sites.length)
      .map((component) => planOf(component, budget, effort));
    const found = all.filter((plan) => plan !== undefined).sort((a, b) => a.work - b.work);
    let work = 0;
    for (const plan of found) {
      if ((work += plan.work) <= budget.work && plan.bytes <= budget.bytes) this.plans.push(plan);
    }
    const most = (of: (plan: Plan) => number): number =>
      found.reduce((top, plan) => Math.max(top, of(plan)), 0);
    const known = (value: number): number | null => (found.length < all.length ? null : value);
    this.cost = {
      width: known(most(({ width }) => width)),
      seconds: known(Number((work * rate).toPrecision(2))),
      mebibytes: known(Math.ceil(most(({ bytes }) => bytes) / MEBIBYTE)),
      conditioned: most(({ cutset }) => cutset.length),
    };
    if (this.plans.length < all.length) this.obstacle = costInWords(this.cost);
  }

  /** Nothing where the signal or the clock's `seconds` end it first. */
  async run({ signal, onProgress }: Watch, seconds = Infinity): Promise<Eliminated | undefined> {
    const { target, question, plans } = this;
    const space = stateSpace(target);
    const [marginals, best] = [new Float64Array(space.entries), new Int8Array(space.dimension)];
    const passes = question === 'marginals' ? 2 : 1;
    const total = passes * plans.reduce((sum, { work }) => sum + work, 0);
    const began = performance.now();
    let [log, done, breathed] = [this.network?.constant ?? NaN, 0, began];
    this.requireAgreement();
    onProgress?.({ stage: 'eliminating', fraction: 0 });
    for (const plan of plans) {
      const work = followPlan(question, plan);
      let step = work.next();
      for (; !step.done; step = work.next()) {
        done += step.value;
        if (performance.now() - breathed < BREATH_MILLISECONDS) continue;
        onProgress?.({ stage: 'eliminating', fraction: Math.min(1, done / total) });
        await new Promise((resolve) => setTimeout(resolve));
        breathed = performance.now();
        if (signal?.aborted || breathed - began > 1000 * seconds) return undefined;
      }
      const answer = step.value;
      if ((log += answer.log) === -Infinity) break;
      plan.component.sites.forEach((site, k) => {
        const values = plan.component.values[k];
        best[site] = space.encode(values[answer.best?.[k] ?? 0]);
        // Rounding must not take a probability past 1.
        const mass = answer.marginals?.[k].reduce((a, b) => a + b) ?? 1;
        answer.marginals?.[k].forEach((p, place) => {
          if (space.isCategorical) marginals[space.offset(site) + values[place]] = p / mass;
          else if (values[place] === 1) marginals[site] = p / mass;
        });
      });
    }
    return { log, marginals, best };
  }

  /** An exact answer about another distribution would be the worst kind of wrong number. */
  private requireAgreement(): void {
    const { target, network } = this;
    if (!target.factors || !network) return;
    const [space, random, factors] = [
      stateSpace(target),
      Random.fromSeed('factors'),
      [...target.factors()],
    ];
    for (let k = 0; k < CHECKED_STATES; k++) {
      const x = space.uniform(random);
      const expected = (target.isFeasible?.(x) ?? true) ? target.logProb(x) : -Infinity;
      const sum = factorSum(factors, space, x);
      if (
        sum === expected ||
        Math.abs(sum - expected) < 1e-5 * (1 + Math.min(Math.abs(sum), Math.abs(expected)))
      )
        continue;
      throw new InputError(
        `factors of ${modelName(target)} describes another distribution than its logProb and isFeasible: ` +
          `at state ${showState(x, target)} they sum to ${sum}, not ${expected}.`,
      );
    }
  }
}

function costInWords({ width, seconds, mebibytes, conditioned }: EliminationCost): string {
  if (width === null) return `no order was found of a width under ${MAX_WIDTH}`;
  const fixed = conditioned > 0 ? `, conditioning on ${counted(conditioned, 'variable')}` : '';
  return `the best order found has width ${width}, and would take about ${figure(seconds, 2)} s and ${figure(mebibytes, 2)} MiB${fixed}`;
}
