import {
  showState,
  stateSpace,
  type Random,
  type Spins,
  type Target,
  type Tracker,
  type ValueTracker,
} from '@cubewalk/core';
import { at, requireClose, sameState } from '../compare.js';
import { Fault, type Rule } from '../rule.js';
import { moved, sitesOf } from '../states.js';
import { declaring, trueGain, type TargetCase } from './case.js';

const WALK_STEPS = 400;

/** A tracker of either kind, with the names of its members for messages. */
interface Tracked {
  readonly names: Readonly<Record<'maker' | 'state' | 'query' | 'change', string>>;
  state(): Spins;
  /** `value` is left out for a flip. */
  gains(site: number): { words: string; gain: number; value?: number }[];
  move(site: number, random: Random): { words: string; value?: number };
}

function trackedSpins(target: Target, x: Spins): Tracked {
  const tracker = target.track?.(x) as Tracker;
  return {
    names: { maker: 'track', state: 'spins', query: 'flipGain', change: 'flip' },
    state: () => tracker.spins,
    gains: (site) => [{ words: `flipGain(${site})`, gain: tracker.flipGain(site) }],
    move(site) {
      tracker.flip(site);
      return { words: `flip(${site})` };
    },
  };
}

function trackedValues(target: Target, x: Spins): Tracked {
  const tracker = target.trackValues?.(x) as ValueTracker;
  const space = stateSpace(target);
  return {
    names: { maker: 'trackValues', state: 'state', query: 'gains', change: 'set' },
    state: () => tracker.state,
    gains(site) {
      const out = new Float64Array(space.maxCardinality).fill(NaN);
      tracker.gains(site, out);
      return Array.from(out.subarray(0, space.cardinality(site)), (gain, value) => ({
        words: `out[${value}] of gains(${site})`,
        gain,
        value,
      }));
    },
    move(site, random) {
      const value = random.below(space.cardinality(site));
      tracker.set(site, value);
      return { words: `set(${site}, ${value})`, value };
    },
  };
}

function walksOf(tracked: typeof trackedSpins): Rule<TargetCase>['verify'] {
  return ({ target, states }, { random }) => {
    for (const x of states) new Walk(target, x, tracked).compare(sitesOf(x.length, random));
    // Two at once, since chains share their target.
    const walks = [0, 1].map(() => new Walk(target, states[random.below(states.length)], tracked));
    for (let step = 0; step < WALK_STEPS; step++) for (const walk of walks) walk.step(random);
  };
}

export const updates: Rule<TargetCase> = {
  name: 'track',
  claim: "A tracker's gains are the differences of logProb, also after many flips",
  select: declaring('track'),
  verify: walksOf(trackedSpins),
};

export const valueUpdates: Rule<TargetCase> = {
  name: 'track-values',
  claim: "A tracker's gains are the differences of logProb, also after many changes",
  select: declaring('trackValues'),
  verify: walksOf(trackedValues),
};

/** A tracker, beside the state in which it should be. */
class Walk {
  private readonly given: Spins;
  private readonly tracker: Tracked;
  private history = '';

  constructor(
    private readonly target: Target,
    private expected: Spins,
    tracked: typeof trackedSpins,
  ) {
    this.given = expected.slice();
    this.tracker = tracked(target, this.given);
  }

  /** Samplers move with and without asking for the gain first, and ask without moving. */
  step(random: Random): void {
    const { dimension } = this.target;
    const site = random.below(dimension);
    if (random.spin() > 0) this.compare([site]);
    if (random.spin() > 0) this.compare([random.below(dimension)]);
    const { words, value } = this.tracker.move(site, random);
    this.expected = moved(this.target, this.expected, site, value);
    this.history = ` after ${words}`;
    this.compare(random.below(4) === 0 ? sitesOf(dimension, random) : []);
  }

  compare(sites: readonly number[]): void {
    const { expected, history, tracker } = this;
    this.requireState(history);
    for (const site of sites) {
      for (const { words, gain, value } of tracker.gains(site)) {
        const truth = trueGain(this.target, expected, site, value);
        requireClose(
          expected,
          [`${words}${history} is`, gain],
          ['logProb changes by', truth.gain],
          truth.size,
        );
      }
    }
    this.requireState(` after ${tracker.names.query}`);
  }

  private requireState(when: string): void {
    const { maker, state, change } = this.tracker.names;
    const arrays = {
      [`tracker.${state}`]: this.tracker.state(),
      [`the array given to ${maker}`]: this.given,
    };
    for (const [name, x] of Object.entries(arrays)) {
      if (x && sameState(x, this.expected)) continue;
      throw new Fault(
        `${at(this.expected)}, ${name}${when} is ${x && showState(x)}. A tracker keeps ` +
          `the array that it is given as its ${state}, and only ${change} changes it.`,
      );
    }
  }
}
