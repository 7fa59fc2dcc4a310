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
import { addCounters, type ChainRecord, type Phase, type Tuner } from '@cubewalk/core/internal';
import { ladderTuner, rungDoubt, withRungsAt } from '@cubewalk/kernels/internal';
import { chooseKernel } from '../../defaults/choose-kernel.js';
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
const MIN_CHAINS = { clusters: 8, elimination: 4, langevin: 16, sweeps: 16, tempering: 4 };
/** Sweeps from one draw to the next. They cost less than reading a state for an observable. */
const SWEEPS_PER_DRAW = { plain: 2, observed: 8 };
const LANGEVIN_STEPS_PER_DRAW = 4;
/** Of a warm-up, the share that tunes a ladder or a step size. In the rest the chains settle. */
const TUNING_SHARE = 0.7;
const LEAST_TUNING_STEPS = 256;
/** One chain in so many starts from the lead. Fewer would go unseen by R-hat. */
const LED = 4;

/** Seconds, or draws of each chain at each temperature. */
export type Amount = { readonly seconds: number } | { readonly draws: number };

export function chainCount({ chains, draws, problem }: Task, { method }: Choice): number {
  const least = MIN_CHAINS[method];
  if (chains !== undefined || draws !== undefined) return chains ?? least;
  // Sweeps, and a batched network, advance 16 chains for little more than the price of one.
  const { threads } = problem.host;
  return method === 'sweeps' || method === 'langevin'
    ? least * threads
    : threads * Math.ceil(least / threads);
}

export function runsOf(task: Task, choice: Choice, workplace: Workplace): Run[] {
  const { temperatures, target } = task;
  if (temperatures.length * chainCount(task, choice) * target.dimension > MAX_SPINS) {
    throw new InputError(
      `The chains of ${temperatures.length} temperatures do not fit in memory. Take fewer of either.`,
    );
  }
  if (choice.method === 'tempering') return [new LadderRun(task, choice, workplace, temperatures)];
  const OwnRun = choice.method === 'langevin' ? LangevinRun : Run;
  return temperatures.map((temperature) => new OwnRun(task, choice, workplace, [temperature]));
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
    for (let led = 1; lead && led <= Math.ceil(count / LED); led++)
      states[count - led] = { ...states[count - led], spins: lead.slice() };
    this.chains = new Chains(workplace, states);
    this.setting = { kernel, temperature: coldest / openedAt };
    const { ofTally, observables } = magnetizationOf(target);
    this.ofTally = ofTally;
    this.observer = observerOf(target, { ...observe, ...observables });
    const sweeps = SWEEPS_PER_DRAW[this.observer ? 'observed' : 'plain'];
    const thins = { sweeps, tempering: sweeps, langevin: LANGEVIN_STEPS_PER_DRAW };
    this.thin = { clusters: 1, elimination: 1, ...thins }[method];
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

  /** Spends most of a warm-up on the tuner's phases, and gives what it chose. */
  protected async tuned<Setting>(
    tuner: Tuner<Setting>,
    choiceOf: (setting: Setting) => SamplerChoice,
    amount: Amount,
  ): Promise<Setting> {
    const { shares, watchedChains, longestOpening } = tuner;
    const total = shares.reduce((sum, share) => sum + share);
    const phases: Phase<Setting>[] = [];
    for (const share of shares) {
      const setting = tuner.next(phases);
      const length =
        phases.length === 0 && longestOpening !== undefined
          ? { steps: longestOpening }
          : this.shareOf(amount, (TUNING_SHARE * share) / total);
      const phase = await this.chains.advance(choiceOf(setting), length);
      const watched = this.chains.states.slice(0, watchedChains ?? 0);
      phases.push({ ...phase, setting, lastStates: watched.map(({ spins }) => spins.slice()) });
    }
    return tuner.next(phases);
  }

  /** Of a warm-up that tunes. */
  protected shareOf(amount: Amount, share: number): Length {
    return 'draws' in amount
      ? { steps: Math.ceil(share * Math.max(amount.draws * this.thin, LEAST_TUNING_STEPS)) }
      : { seconds: share * amount.seconds };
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

/** A kernel whose step size is tuned at its temperature. */
class LangevinRun extends Run {
  override async warmUp(amount: Amount): Promise<void> {
    const { chains, task } = this;
    const { kernel, temperature } = this.setting;
    const { tuner } = chooseKernel(
      task.problem.registry,
      temper(task.target, temperature ?? 1),
      { kernel },
      chains.states.length,
      'seconds' in amount ? amount.seconds : undefined,
    );
    const atTemperature = (setting: SamplerChoice): SamplerChoice => ({ ...setting, temperature });
    this.setting = atTemperature(await this.tuned(tuner, atTemperature, amount));
    await chains.advance(this.setting, this.shareOf(amount, 1 - TUNING_SHARE));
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
    const found = await this.tuned(tuner, (ladder) => ({ kernel, temperature, ladder }), amount);
    const coldest = Math.min(...temperatures);
    const wanted = temperatures.map((each) => coldest / each);
    const betas = withRungsAt(found.betas, wanted);
    const tempered = { kernel, temperature, ladder: { betas } };
    await chains.advance(tempered, this.shareOf(amount, 1 - TUNING_SHARE));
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
