// The chains of a two-stage kernel on a batched model. All take each stage together, and since the
// state that a stage asks about is known before it asks, one call evaluates those of all chains.
import {
  evaluateAhead,
  observe,
  Slot,
  unite,
  withSlots,
  type BatchFunction,
  type Needs,
} from '../batching/lookahead.js';
import type { GeneralStage, MetropolisKernel, Stage, TwoStageKernel } from '../contracts/kernel.js';
import type { ChainBatch, ChainState, Counters, Recorder, Sampler } from '../contracts/sampler.js';
import type { Model, Spins, Target } from '../contracts/target.js';
import { checkDeadline } from '../deadline.js';
import { Random } from '../math/random.js';
import { stateSpace, type StateSpace } from '../states/state-space.js';
import { listChanges, spinSumByWords, UpCounter } from '../states/words.js';
import { checkedLogProb, isTarget } from '../targets/model.js';
import { Proposal } from './metropolis.js';
import { QuickFlips } from './quick-flips.js';
import { generalStage } from './stage.js';
import { countAccepted, isAccepted, noCounts, savedChains } from './walkers.js';

/** A network takes so many states for little more than the price of one. */
const LANES = 4;
/** A stage may remember a few states, at which it would ask nothing. */
const TRIAL_STATES = 4;

interface Schedule {
  readonly model: Model;
  readonly stages: TwoStageKernel;
  /** Where there is an accept step. */
  readonly target?: Target;
  /** What is evaluated at x and x′, at z, and at a draw. */
  readonly atState: Needs;
  readonly atAuxiliary: Needs;
  readonly atDraw: Needs;
}

/** Nothing where the kernel asks for nothing that can be evaluated ahead. */
export function lockstepSampler(
  model: Model,
  kernel: TwoStageKernel | MetropolisKernel,
): Sampler | undefined {
  const [stages, target] = 'proposal' in kernel ? [kernel.proposal, kernel.target] : [kernel];
  const { u, v } = new Proposal(stages, model.dimension, quickStage);
  const out = new Int8Array(model.dimension);
  const [ofU, ofV] = [u, v].map((stage) =>
    needsOf(model, (x, random) => stage.sample(x, random, out)),
  );
  const [ofAccepting, ofRecording] = [target, model].map((user) =>
    needsOf(model, (x) => user && isTarget(user) && checkedLogProb(user, x)),
  );
  const atState = unite(stages.u ? ofU : ofV, ofAccepting);
  const schedule = {
    ...{ model, stages, target, atState },
    atAuxiliary: ofV,
    atDraw: unite(atState, ofRecording),
  };
  if (schedule.atDraw.size + ofV.size === 0) return undefined;
  return {
    path: 'batched',
    lanes: LANES,
    supportsTemperature: false,
    createBatch: (chains) => new LockstepBatch(schedule, chains),
  };
}

function quickStage(stage: Stage | undefined, dimension: number): GeneralStage {
  if (stage && 'flipLogits' in stage) return new QuickFlips(stage, dimension);
  return generalStage(stage, dimension);
}

/** Found by trial. What a trial misses is evaluated alone when it is asked for. */
function needsOf(model: Model, work: (x: Spins, random: Random) => unknown): Needs {
  const needs = new Map<BatchFunction, boolean>();
  const random = new Random(Uint32Array.of(0x452821e6, 0x38d01377, 0xbe5466cf, 0x34e90c6c));
  for (let trial = 0; trial < TRIAL_STATES && needs.size === 0; trial++) {
    const x = stateSpace(model).uniform(random);
    observe(x, needs, () => work(x, random));
  }
  return needs;
}

interface Chain {
  readonly proposal: Proposal;
  readonly auxiliary: Slot;
  current: Slot;
  proposed: Slot;
  random: Random;
  counters: Counters;
  /** Of the current state, under the accept step's target. */
  logProb: number;
  /** The sites that the step under way would change. */
  flips: number;
  readonly counts: Uint32Array;
  /** For spins, which reach `counts` through it. */
  readonly ups?: UpCounter;
}

class LockstepBatch implements ChainBatch, Recorder {
  readonly recorder: Recorder = this;
  private readonly space: StateSpace;
  private readonly chains: Chain[];
  private readonly changed: Int32Array;

  constructor(
    private readonly schedule: Schedule,
    count: number,
  ) {
    const { dimension, entries, isCategorical } = (this.space = stateSpace(schedule.model));
    this.changed = new Int32Array(dimension);
    const tables = Array.from({ length: count }, () => new Uint32Array(entries));
    this.chains = tables.map((counts) => ({
      proposal: new Proposal(schedule.stages, dimension, quickStage),
      auxiliary: new Slot(dimension),
      current: new Slot(dimension),
      proposed: new Slot(dimension),
      random: new Random(new Uint32Array(4)),
      counters: noCounts(schedule.target !== undefined),
      logProb: NaN,
      flips: 0,
      counts,
      ups: isCategorical ? undefined : new UpCounter(counts),
    }));
  }

  load(states: readonly ChainState[]): void {
    this.chains.forEach((chain, k) => {
      chain.current.state.set(states[k].spins);
      chain.current.reset();
      chain.random = new Random(states[k].random);
    });
    const { target, atState } = this.schedule;
    if (!target) return;
    evaluateAhead(this.slots('current'), atState);
    for (const chain of this.chains) chain.logProb = logProbIn(chain.current, target);
  }

  save(): ChainState[] {
    const chains = this.chains.map(({ current, random }) => ({ spins: current.state, random }));
    return savedChains(this.space, chains);
  }

  advance(steps: number): void {
    const { target } = this.schedule;
    for (let step = 0; step < steps; step++) {
      this.propose();
      if (target) this.acceptOrReject(target);
      else this.chains.forEach(moveOn);
    }
  }

  private propose(): void {
    const { stages, atState, atAuxiliary } = this.schedule;
    evaluateAhead(this.slots('current'), atState);
    if (stages.u) {
      for (const { proposal, current, auxiliary, random } of this.chains)
        draw(proposal.u, current, random, auxiliary);
      evaluateAhead(this.slots('auxiliary'), atAuxiliary);
    }
    for (const { proposal, current, auxiliary, proposed, random } of this.chains)
      draw(proposal.v, stages.u ? auxiliary : current, random, proposed);
  }

  private acceptOrReject(target: Target): void {
    const { stages, atState } = this.schedule;
    for (const chain of this.chains)
      chain.flips = listChanges(chain.current.state, chain.proposed.state, this.changed);
    const moved = this.chains.filter(({ flips }) => flips > 0).map(({ proposed }) => proposed);
    evaluateAhead(moved, atState);
    for (const chain of this.chains) {
      const { proposal, current, auxiliary, proposed, flips } = chain;
      if (flips > 0) {
        const [x, z] = [current.state, (stages.u ? auxiliary : current).state];
        const logProb = logProbIn(proposed, target);
        const reversal = withSlots([proposed, current, auxiliary], () =>
          proposal.logReversalRatio(x, z, proposed.state),
        );
        if (!isAccepted(logProb - chain.logProb + reversal, chain.random, x, proposed.state))
          continue;
        chain.logProb = logProb;
        moveOn(chain);
      }
      countAccepted(chain.counters, flips);
    }
  }

  read(chain: number, out: Spins): void {
    out.set(this.chains[chain].current.state);
  }

  takeCounters(index: number): Counters {
    const chain = this.chains[index];
    const { counters } = chain;
    chain.counters = noCounts(this.schedule.target !== undefined);
    return counters;
  }

  measure(logProb: Float64Array, tallies: Float64Array): void {
    const [{ model, atDraw }, { space }] = [this.schedule, this];
    const slots = this.slots('current');
    evaluateAhead(slots, atDraw);
    slots.forEach((slot, chain) => {
      logProb[chain] = isTarget(model) ? logProbIn(slot, model) : NaN;
      tallies[chain] = space.isCategorical ? space.tally(slot.state) : spinSumByWords(slot.state);
    });
  }

  count(): void {
    for (const { current, counts, ups } of this.chains) {
      if (ups) ups.add(current.state);
      else this.space.count(current.state, counts);
    }
  }

  takeCounts(chain: number, out: Uint32Array): void {
    const { counts, ups } = this.chains[chain];
    ups?.flush();
    counts.forEach((count, entry) => (out[entry] += count));
    counts.fill(0);
  }

  private slots(which: 'current' | 'auxiliary'): Slot[] {
    return this.chains.map((chain) => chain[which]);
  }
}

function draw(stage: GeneralStage, from: Slot, random: Random, to: Slot): void {
  checkDeadline();
  withSlots([from], () => stage.sample(from.state, random, to.state));
  to.reset();
}

function moveOn(chain: Chain): void {
  [chain.current, chain.proposed] = [chain.proposed, chain.current];
}

function logProbIn(slot: Slot, target: Target): number {
  return withSlots([slot], () => checkedLogProb(target, slot.state));
}
