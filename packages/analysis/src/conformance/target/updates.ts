import { showState, type Random, type Spins, type Target, type Tracker } from '@cubewalk/core';
import { at, requireClose, sameState, sitesOf } from '../compare.js';
import { Fault, type Rule } from '../rule.js';
import { declaring, trueGain, type TargetCase } from './case.js';

const WALK_STEPS = 400;

export const updates: Rule<TargetCase> = {
  name: 'track',
  claim: "A tracker's gains are the differences of logProb, also after many flips",
  select: declaring('track'),
  verify({ target, states }, { random }) {
    for (const x of states) new Walk(target, x).compare(sitesOf(x.length, random));
    // Two at once, since chains share their target.
    const walks = [0, 1].map(() => new Walk(target, states[random.below(states.length)]));
    for (let step = 0; step < WALK_STEPS; step++) for (const walk of walks) walk.step(random);
  },
};

/** A tracker, beside the state in which it should be. */
class Walk {
  private readonly given: Spins;
  private readonly expected: Spins;
  private readonly tracker: Tracker;
  private history = '';

  constructor(
    private readonly target: Target,
    start: Spins,
  ) {
    this.given = start.slice();
    this.expected = start.slice();
    this.tracker = target.track?.(this.given) as Tracker;
  }

  /** Samplers flip with and without asking for the gain first, and ask without flipping. */
  step(random: Random): void {
    const { dimension } = this.target;
    const site = random.below(dimension);
    if (random.spin() > 0) this.compare([site]);
    if (random.spin() > 0) this.compare([random.below(dimension)]);
    this.tracker.flip(site);
    this.expected[site] *= -1;
    this.history = ` after flip(${site})`;
    this.compare(random.below(4) === 0 ? sitesOf(dimension, random) : []);
  }

  compare(sites: readonly number[]): void {
    const { expected, history } = this;
    this.requireState(history);
    for (const site of sites) {
      const { gain, size } = trueGain(this.target, expected, site);
      requireClose(
        expected,
        [`flipGain(${site})${history} is`, this.tracker.flipGain(site)],
        ['logProb changes by', gain],
        size,
      );
    }
    this.requireState(' after flipGain');
  }

  private requireState(when: string): void {
    const arrays = { 'tracker.spins': this.tracker.spins, 'the array given to track': this.given };
    for (const [name, spins] of Object.entries(arrays)) {
      if (spins && sameState(spins, this.expected)) continue;
      throw new Fault(
        `${at(this.expected)}, ${name}${when} is ${spins && showState(spins)}. A tracker keeps ` +
          'the array that it is given as its spins, and only flip changes it.',
      );
    }
  }
}
