// A ladder whose draws come from several of its rungs.
import {
  stateSpace,
  type ChainBatch,
  type ChainState,
  type Counters,
  type Recorder,
  type Sampler,
  type Spins,
  type StateSpace,
  type Target,
} from '@cubewalk/core';
import type { KernelFor, Replication } from '../replicas/replicas.js';
import { replicate } from '../replicas/replicate.js';
import type { Ladder } from './ladder.js';
import { MAX_STRANDED, MIN_TRIPS } from './report.js';
import { TemperedBatch } from './tempered-sampler.js';

/** Plain JSON. */
export interface Readout {
  /** Successive steps show these in turn. */
  readonly rungs: readonly number[];
  /** Of the ladder, before each turn through them. */
  readonly steps: number;
}

interface ReadoutMemory {
  /** The place in `rungs` of the one to show next. */
  readonly turn: number;
  /** By rung: the coldest rung that its replica has reached since it was last at β = 0. */
  readonly depths: Int32Array;
}

/** The depth of a replica that has not been at β = 0 yet. */
const STRANDED = 2 ** 30;
const arrivalsAt = (rung: number): string => `arrivals ${rung}`;

/** Tempering in which a step only shows the next rung. The ladder moves before the first of them. */
export function readoutSampler(
  target: Target,
  kernelFor: KernelFor,
  ladder: Ladder,
  { rungs, steps }: Readout,
): Sampler {
  const replication = replicate(target, kernelFor);
  const { path, reloadInterval, stepsPerRound } = replication;
  // A pause between two turns then falls between two rounds.
  const readout = { rungs, steps: stepsPerRound * Math.ceil(steps / stepsPerRound) };
  return {
    path,
    reloadInterval: reloadInterval && rungs.length * Math.ceil(reloadInterval / readout.steps),
    createBatch: (chains) =>
      new ReadoutBatch(replication, ladder, chains, readout, stateSpace(target)),
  };
}

/** Why the draws of one rung are not to be trusted. A hot rung can be sound where a cold one is not. */
export function rungDoubt(
  rung: number,
  counters: Counters,
  states: readonly ChainState[],
): string | undefined {
  const arrivals = counters[arrivalsAt(rung)] ?? 0;
  const risk = 'Modes may be missing or wrongly weighted.';
  if (arrivals < MIN_TRIPS)
    return `Too few replicas came from the hottest rung: ${arrivals}, where ${MIN_TRIPS} are needed. ${risk}`;
  const ladders = states.map(({ memory }) => [...(memory as ReadoutMemory).depths]);
  const stranded = ladders.flat().filter((depth) => depth === STRANDED).length;
  const isNear = ladders.some((depths) => depths.slice(0, rung + 2).includes(STRANDED));
  if (!isNear || stranded <= MAX_STRANDED * ladders.flat().length) return undefined;
  return `${stranded} of ${ladders.flat().length} replicas never reached the hottest rung. ${risk}`;
}

class ReadoutBatch extends TemperedBatch implements ChainBatch, Recorder {
  readonly recorder: Recorder = this;
  private turn = 0;
  private shown: number;
  private areLevelsKnown = false;
  private depths: Int32Array[] = [];
  /** By chain and rung: the replicas that got there for the first time since β = 0. */
  private readonly arrivals: Float64Array[];
  private readonly levels: Float64Array;
  private readonly x: Spins;

  constructor(
    replication: Replication,
    ladder: Ladder,
    chains: number,
    private readonly readout: Readout,
    private readonly space: StateSpace,
  ) {
    super(replication, ladder, chains);
    this.shown = this.rungs - 1;
    this.arrivals = Array.from({ length: chains }, () => new Float64Array(this.rungs));
    this.levels = new Float64Array(chains * this.rungs);
    this.x = new Int8Array(space.dimension);
  }

  override load(states: readonly ChainState[]): void {
    super.load(states);
    const memories = states.map(({ memory }) => memory as Partial<ReadoutMemory> | undefined);
    this.turn = memories[0]?.turn ?? 0;
    this.depths = memories.map(
      (memory) =>
        memory?.depths?.slice() ?? new Int32Array(this.rungs).fill(STRANDED).fill(0, 0, 1),
    );
    this.areLevelsKnown = false;
  }

  override save(): ChainState[] {
    return super.save().map((state, chain) => {
      const own: ReadoutMemory = { turn: this.turn, depths: this.depths[chain].slice() };
      return { ...state, memory: { ...(state.memory as object), ...own } };
    });
  }

  override advance(steps: number): void {
    const { rungs } = this.readout;
    for (let step = 0; step < steps; step++) {
      if (this.turn === 0) {
        super.advance(this.readout.steps);
        this.areLevelsKnown = false;
      }
      this.shown = rungs[this.turn];
      this.turn = (this.turn + 1) % rungs.length;
    }
  }

  protected override exchange(chain: number, rung: number): void {
    super.exchange(chain, rung);
    const depths = this.depths[chain];
    const cooled = depths[rung];
    if (cooled === rung) this.arrivals[chain][rung + 1]++;
    depths[rung] = rung === 0 ? 0 : depths[rung + 1];
    depths[rung + 1] = Math.max(cooled, rung + 1);
  }

  override read(chain: number, out: Spins): void {
    this.replicas.read(chain * this.rungs + this.shown, out);
  }

  override takeCounters(chain: number): Counters {
    const arrivals = this.arrivals[chain];
    const counts = this.readout.rungs.map((rung) => [arrivalsAt(rung), arrivals[rung]]);
    arrivals.fill(0);
    return { ...super.takeCounters(chain), ...Object.fromEntries(counts) };
  }

  measure(logProb: Float64Array, tallies: Float64Array): void {
    if (!this.areLevelsKnown) this.replicas.measure(this.levels);
    this.areLevelsKnown = true;
    for (let chain = 0; chain < this.arrivals.length; chain++) {
      logProb[chain] = this.levels[chain * this.rungs + this.shown];
      this.read(chain, this.x);
      tallies[chain] = this.space.tally(this.x);
    }
  }

  // Draws of several temperatures have no marginals in common, so none are counted.
  count(): void {}
  takeCounts(): void {}
}
