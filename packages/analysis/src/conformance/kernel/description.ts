// The exact checks of a kernel's description, over all states.
import {
  isTarget,
  requireInteger,
  requireTarget,
  showState,
  stateIndex,
  stateSpace,
  track,
  trackValues,
  type Model,
  type SingleSiteKernel,
  type Spins,
  type TwoStageKernel,
} from '@cubewalk/core';
import { claimsExactness, Proposal } from '@cubewalk/core/internal';
import { statementsFor } from '../../bounds/check-bounds.js';
import { exponentials } from '../../dense/logs.js';
import { fullSpace, logTargetLaw } from '../../states/state-space.js';
import { activityOf, checkedStageLogProb } from '../../transition/checks.js';
import {
  at,
  isClose,
  requireClose,
  requirePure,
  requireWriter,
  sameState,
  show,
  swapped,
  type Writer,
} from '../compare.js';
import { Fault, where, type Rule } from '../rule.js';
import { proposalOf, stagesOf, type KernelCase } from './case.js';

/** A probability that is got as 1 less the others has an absolute error, however small it is. */
const FLOOR = 1e-5;
const LOGIT: [string, (value: number) => boolean] = ['a number', (value) => !Number.isNaN(value)];

function siteLogits(kernel: SingleSiteKernel, model: Model): Writer {
  const target = requireTarget(model, 'A single-site kernel');
  const space = stateSpace(target);
  if (!space.isCategorical) {
    return (x, out) => {
      const state = track(target, x);
      for (let site = 0; site < x.length; site++) out[site] = kernel.flipLogit(state, site);
    };
  }
  return (x, out) => {
    const state = trackValues(target, x);
    for (let site = 0; site < x.length; site++) {
      const first = space.offset(site);
      kernel.valueLogits?.(state, site, out.subarray(first, first + space.cardinality(site)));
    }
  };
}

export const probabilities: Rule<KernelCase> = {
  name: 'probabilities',
  claim: 'The probabilities of its moves depend on the state alone, and sum to 1',
  basic: true,
  verify({ kernel, target, states }) {
    if ('schedule' in kernel) {
      activityOf(kernel);
      const name = target.cardinalities ? 'valueLogits' : 'flipLogit';
      requireWriter(name, { target, states }, siteLogits(kernel, target), LOGIT);
    }
    for (const [name, stage] of stagesOf(kernel)) {
      if ('flipLogits' in stage) {
        requireWriter(
          `flipLogits of ${name}`,
          { target, states },
          stage.flipLogits.bind(stage),
          LOGIT,
        );
        continue;
      }
      const row = (x: Spins): number[] =>
        states.map((y) => checkedStageLogProb(stage, x, y.slice()));
      requirePure(
        `logProb of ${name}`,
        states,
        row,
        (k) => `for the move to ${showState(states[k])}`,
      );
      for (const x of states) {
        const mass = row(x).reduce((sum, log) => sum + Math.exp(log), 0);
        requireClose(x, [`the probabilities of ${name} sum to`, mass], ['must sum to', 1]);
      }
    }
  },
};

export const traits: Rule<KernelCase> = {
  name: 'traits',
  claim: 'The bounds that it lists exist, and its settings are in range',
  select: where(({ kernel }) => kernel.bounds?.length || kernel.tuned || 'acceptanceAim' in kernel),
  verify({ kernel }) {
    statementsFor(kernel);
    const aim = 'proposal' in kernel ? kernel.acceptanceAim : undefined;
    if (aim !== undefined && !(aim > 0 && aim < 1)) {
      throw new Fault(`acceptanceAim is ${aim}, but must lie between 0 and 1.`);
    }
    requireInteger('tuned.lanes', kernel.tuned?.lanes ?? 1, 1);
    requireInteger('tuned.reloadInterval', kernel.tuned?.reloadInterval ?? 1, 1);
  },
};

export const reversal: Rule<KernelCase> = {
  name: 'reversal',
  claim: 'Reversing a move twice gives the move again',
  basic: true,
  select: where(({ kernel }) => 'proposal' in kernel && kernel.proposal.reverseAuxiliary),
  verify({ kernel, target, states }) {
    const proposal = proposalOf(kernel) as Required<TwoStageKernel>;
    const { u, v } = new Proposal(proposal, target.dimension);
    const canHappen = (x: Spins, z: Spins, y: Spins): boolean =>
      u.logProb(x, z) + v.logProb(z, y) > -Infinity;
    for (const x of states) {
      for (const z of states) {
        for (const y of states.filter((y) => y !== x && canHappen(x, z, y))) {
          const back = Int8Array.from(proposal.reverseAuxiliary(x, z, y));
          if (!canHappen(y, back, x)) continue;
          const again = proposal.reverseAuxiliary(y, back, x);
          if (sameState(again, z)) continue;
          throw new Fault(
            `${at(x)}, the move by ${showState(z)} to ${showState(y)} goes back by ` +
              `${showState(back)}, but the reverse of that goes by ${showState(again)}.`,
          );
        }
      }
    }
  },
};

export const invariance: Rule<KernelCase> = {
  name: 'invariance',
  claim: 'One step leaves p as it is',
  select: where(({ kernel, target }) => claimsExactness(kernel) && isTarget(target)),
  verify({ target, states, matrix }) {
    const space = fullSpace(target);
    const p = exponentials(logTargetLaw(space, requireTarget(target, 'Invariance')));
    const moves = matrix();
    const next = p.map((_, y) => p.reduce((sum, px, x) => sum + px * moves[x * p.length + y], 0));
    const gaps = Array.from(p, (py, y) =>
      isClose(py, next[y], FLOOR) ? 0 : Math.abs(py - next[y]),
    );
    const y = gaps.indexOf(Math.max(...gaps));
    if (gaps[y] === 0) return;
    throw new Fault(
      `${at(states[y])}, p is ${show(p[y])}, but one step from p gives ${show(next[y])}. ` +
        'The kernel is not exact: fix it, or wrap its proposal in metropolis.',
    );
  },
};

export const reach: Rule<KernelCase> = {
  name: 'reach',
  claim: 'Every state can be reached from every other',
  verify({ states, chain }) {
    const logs = chain().logMoves();
    const { length } = states;
    for (const backwards of [false, true]) {
      const reached = new Set([0]);
      for (const x of reached) {
        for (let y = 0; y < length; y++) {
          if (logs[backwards ? y * length + x : x * length + y] > -Infinity) reached.add(y);
        }
      }
      const missed = states.find((_, k) => !reached.has(k));
      if (!missed) continue;
      const [from, to] = backwards ? [missed, states[0]] : [states[0], missed];
      throw new Fault(
        `From state ${showState(from)}, no number of steps leads to ${showState(to)}: only ` +
          `${reached.size} of ${length} states are linked with ${showState(states[0])} that way.`,
      );
    }
  },
};

export const symmetric: Rule<KernelCase> = {
  name: 'symmetric',
  claim: 'It ignores the order of the sites',
  select: where(
    ({ kernel, target }) => kernel.symmetric && target.exchangeable && !target.cardinalities,
  ),
  verify({ target, states, matrix }) {
    const chance = (x: Spins, y: Spins): number =>
      matrix()[stateIndex(x) * states.length + stateIndex(y)];
    for (let site = 0; site + 1 < target.dimension; site++) {
      for (const x of states) {
        for (const y of states) {
          const [from, to] = [swapped(x, site), swapped(y, site)];
          if (isClose(chance(x, y), chance(from, to), FLOOR)) continue;
          throw new Fault(
            `${at(x)}, a step to ${showState(y)} has probability ${show(chance(x, y))}, but one ` +
              `from ${showState(from)} to ${showState(to)} has ${show(chance(from, to))}. ` +
              'A kernel that takes a score is symmetric only where score.symmetric is.',
          );
        }
      }
    }
  },
};
