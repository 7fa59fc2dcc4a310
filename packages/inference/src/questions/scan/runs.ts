// The runs among which a scan shares its time: one for each temperature, or one ladder for all.
import {
  initialStates,
  InputError,
  stateSpace,
  temper,
  type Counters,
  type Kernel,
  type Target,
} from '@cubewalk/core';
import { addCounters, type ChainRecord, type Phase } from '@cubewalk/core/internal';
import { ladderTuner, rungDoubt, withRungsAt, type Ladder } from '@cubewalk/kernels/internal';
import { clusterOpening } from '../../defaults/cluster-moves.js';
import type { SamplerChoice } from '../../engine/chains.js';
import { observerOf } from '../../observables/observables.js';
import { Chains, type Length, type Workplace } from './chains.js';
import type { Choice } from './choose-method.js';
import { Series, type Doubt } from './series.js';
import type { Task } from './task.js';
import { magnetizationOf } from './thermodynamics.js';

const MAX_SPINS = 2 ** 31;
const OPENING_STEPS = 20;
const MIN_CHAINS = { clusters: 8, elimination: 4, sweeps: 16, tempering: 4 };
/** Sweeps from one draw to the next. They cost less than reading a state for an observable. */
const SWEEPS_PER_DRAW = { plain: 2, observed: 8 };
/** Of a ladder's warm-up, the share in which it is tuned. In the rest the replicas settle on it. */
const TUNING_SHARE = 0.7;

/** Seconds, or draws of each chain at each temperature. */
export type Amount = { readonly seconds: number } | { readonly draws: number };

export function chainCount({ chains, draws, problem }: Task, { method }: Choice): number {
  const least = MIN_CHAINS[method];
  if (chains !== undefined || draws !== undefined) return chains ?? least;
  // Sweeps advance 16 chains for the price of one.
  const { threads } = problem.host;
  return method === 'sweeps' ? least * threads : threads * Math.ceil(least / threads);
}

export function runsOf(task: Task, choice: Choice, workplace: Workplace): Run[] {
  const { temperatures, target } = task;
  if (temperatures.length * chainCount(task, choice) * target.dimension > MAX_SPINS) {
    throw new InputError(
      `The chains of ${temperatures.length} temperatures do not fit in memory. Take fewer of either.`,
    );
  }
  return choice.method === 'tempering'
    ? [new LadderRun(task, choice, workplace, temperatures)]
    : temperatures.map((temperature) => new Run(task, choice, workplace, [temperature]));
}

export class Run {
  /** For each of its temperatures. */
  series: Series[] = [];
  /** Spent on the draws that these hold. */
  seconds = 0;
  protected counters: Counters = {};
  protected readonly chains: Chains;
  protected setting: SamplerChoice;
  /** Steps from one draw to the next. */
  protected thin: number;
  private readonly observer: ReturnType<typeof observerOf>;
  private readonly ofTally?: (tally: number) => number;
  /** Which temperature the next draw is of. */
  private turn = 0;

  constructor(
    protected readonly task: Task,
    choice: Choice,
    workplace: Workplace,
    readonly temperatures: readonly number[],
  ) {
    const { target, seed, openedAt, observe } = task;
    const { method, kernel, lead } = choice;
    const coldest = Math.min(...temperatures);
    const count = chainCount(task, choice);
    const states = initialStates(stateSpace(target), count, `${seed} at ${coldest}`, 'spread');
    if (lead) states[count - 1] = { ...states[count - 1], spins: lead };
    this.chains = new Chains(workplace, states);
    this.setting = { kernel, temperature: coldest / openedAt };
    const { ofTally, observables } = magnetizationOf(target);
    this.ofTally = ofTally;
    this.observer = observerOf(target, { ...observe, ...observables });
    const sweeps = SWEEPS_PER_DRAW[this.observer ? 'observed' : 'plain'];
    this.thin = method === 'sweeps' || method === 'tempering' ? sweeps : 1;
    this.forget();
  }

  /** Takes the draws so far for warm-up. */
  forget(): void {
    const { sites, observe } = this.task;
    this.series = this.temperatures.map(
      (temperature) =>
        new Series({ temperature, sites }, this.chains.states.length, Object.keys(observe)),
    );
    [this.seconds, this.counters] = [0, {}];
  }

  async warmUp(amount: Amount): Promise<void> {
    const { chains, setting } = this;
    const opening = clusterOpening(this.task.problem.registry, setting.kernel);
    if (opening) await chains.advance({ ...setting, ...opening }, { steps: OPENING_STEPS });
    await chains.advance(
      setting,
      setting.kernel === 'elimination' ? { steps: 1 } : this.lengthOf(amount),
    );
  }

  async draw(amount: Amount): Promise<void> {
    const began = performance.now();
    const { counters } = await this.chains.advance(this.setting, this.lengthOf(amount), {
      thin: this.thin,
      keepDraws: this.observer !== undefined,
      onRecords: (records) => this.take(records),
    });
    addCounters(this.counters, counters);
    this.seconds += (performance.now() - began) / 1000;
  }

  /** For each of its temperatures. */
  doubts(): (Doubt | undefined)[] {
    return this.series.map((series) => series.doubt());
  }

  protected lengthOf(amount: Amount): Length {
    return 'draws' in amount
      ? { steps: Math.ceil(amount.draws) * this.thin * this.temperatures.length }
      : amount;
  }

  private take(records: readonly ChainRecord[]): void {
    const { series, ofTally, turn } = this;
    // The chains' log p is that of the coldest temperature.
    const scale = -Math.min(...this.temperatures);
    records.forEach((record, chain) => {
      const { logProb, spinSum, feasible } = record;
      const own = this.observer?.observe(record as Required<ChainRecord>) ?? [];
      for (let draw = 0; draw < feasible.length; draw++) {
        const one = series[(turn + draw) % series.length];
        if (!feasible[draw]) one.addInfeasible();
        else {
          const magnetization = ofTally ? ofTally(spinSum[draw]) : own[own.length - 1][draw];
          one.add(chain, scale * logProb[draw], magnetization, own, draw);
        }
      }
    });
    this.turn = (turn + records[0].feasible.length) % series.length;
  }
}

/** One ladder, with a rung at each temperature. Its draws show those rungs in turn. */
class LadderRun extends Run {
  override async warmUp(amount: Amount): Promise<void> {
    const { chains, task, temperatures } = this;
    const { kernel, temperature } = this.setting;
    const target = temper(task.target, temperature ?? 1);
    const kernelFor = (rung: Target): Kernel =>
      task.problem.registry.createKernel({ kernel }, rung);
    const tuner = ladderTuner(target, kernelFor, chains.states.length);
    const total = tuner.shares.reduce((sum, share) => sum + share);
    const sweeps = 'draws' in amount ? Math.max(amount.draws * this.thin, 256) : 0;
    const lengthOf = (share: number): Length =>
      'draws' in amount
        ? { steps: Math.ceil(share * sweeps) }
        : { seconds: share * amount.seconds };

    const phases: Phase<Ladder>[] = [];
    for (const share of tuner.shares) {
      const ladder = tuner.next(phases);
      const length = lengthOf((TUNING_SHARE * share) / total);
      const phase = await chains.advance({ kernel, temperature, ladder }, length);
      phases.push({ ...phase, setting: ladder });
    }
    const coldest = Math.min(...temperatures);
    const wanted = temperatures.map((each) => coldest / each);
    const betas = withRungsAt(tuner.next(phases).betas, wanted);
    const tempered = { kernel, temperature, ladder: { betas } };
    await chains.advance(tempered, lengthOf(1 - TUNING_SHARE));
    const rungs = wanted.map((beta) => betas.indexOf(beta));
    this.setting = { ...tempered, readout: { rungs, steps: this.thin } };
    this.thin = 1;
  }

  override doubts(): (Doubt | undefined)[] {
    const { setting, counters, chains } = this;
    return super.doubts().map((doubt, k) => {
      if (!setting.readout || (doubt && doubt.kind !== 'still')) return doubt;
      const finding = rungDoubt(setting.readout.rungs[k], counters, chains.states);
      return finding ? { kind: 'short', finding } : doubt;
    });
  }
}
