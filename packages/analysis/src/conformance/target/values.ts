// What any model must get right, whatever it declares.
import { checkedLogProb, isTarget, showState, type Model, type Spins } from '@cubewalk/core';
import {
  at,
  isClose,
  requireClose,
  requirePure,
  requireWriter,
  show,
  written,
} from '../compare.js';
import { Fault, where, type Rule } from '../rule.js';
import { isEnumerated } from '../states.js';
import { declaring, type TargetCase } from './case.js';

export const values: Rule<TargetCase> = {
  name: 'values',
  claim: 'What it computes is finite, and depends on the state alone',
  basic: true,
  verify({ target, states }) {
    if (isTarget(target)) requirePure('logProb', states, (x) => [checkedLogProb(target, x)]);
    if (target.gradient)
      requireWriter('gradient', { target, states }, target.gradient.bind(target));
  },
};

export const rebuild: Rule<TargetCase> = {
  name: 'rebuild',
  claim: 'The same parameters give the same model, as threads need',
  select: where((instance) => instance.rebuild),
  verify({ target, states, rebuild }) {
    const what = isTarget(target) ? 'logProb' : 'the gradient of site 0';
    const value = (model: Model, x: Spins): number =>
      isTarget(model) ? model.logProb(x) : written(model.gradient.bind(model), x, model)[0];
    const again = rebuild?.() ?? target;
    for (const x of states) {
      requireClose(
        x,
        [`${what} is`, value(target, x)],
        ['a second model from the same parameters gives', value(again, x)],
      );
    }
  },
};

const TRAITS = ['labels', 'vartype', 'lattice', 'embedding', 'cheapGradient'] as const;

export const traits: Rule<TargetCase> = {
  name: 'traits',
  claim: 'Its labels, lattice and other traits fit its sites',
  select: where(({ target }) => TRAITS.some((trait) => target[trait])),
  verify({ target }) {
    const { dimension, labels = [], vartype = 'spin', lattice, embedding } = target;
    const seen = new Set<string>();
    for (const label of labels) {
      if (seen.has(label)) throw new Fault(`The label "${label}" is given twice.`);
      seen.add(label);
    }
    if (vartype !== 'spin' && vartype !== 'binary') {
      throw new Fault(`The vartype is "${String(vartype)}", not spin or binary.`);
    }
    if (lattice && lattice.rows * lattice.cols !== dimension) {
      throw new Fault(`The lattice is ${lattice.rows} by ${lattice.cols}, but d is ${dimension}.`);
    }
    const free = embedding?.fixed.filter((spin) => spin === 0).length ?? dimension;
    if (free !== dimension) {
      throw new Fault(`The embedding leaves ${free} variables free, but d is ${dimension}.`);
    }
    if (target.cheapGradient && !target.gradient) {
      throw new Fault('It declares cheapGradient, but has no gradient.');
    }
  },
};

export const feasibility: Rule<TargetCase> = {
  name: 'feasibility',
  claim: 'isFeasible depends on the state alone',
  select: declaring('isFeasible'),
  verify({ target, states }) {
    requirePure('isFeasible', states, (x) => {
      const answer: unknown = target.isFeasible?.(x);
      if (typeof answer === 'boolean') return [Number(answer)];
      throw new Fault(`${at(x)}, isFeasible gives ${show(answer)}, not true or false.`);
    });
    if (isEnumerated(target) && !states.some((x) => target.isFeasible?.(x))) {
      throw new Fault(`None of the ${states.length} states is feasible.`);
    }
  },
};

export const objective: Rule<TargetCase> = {
  name: 'objective',
  claim: 'The objective is finite, and its sense agrees with log p',
  select: declaring('objective'),
  verify({ target, states }) {
    const { objective } = target;
    if (objective?.sense !== 'minimize' && objective?.sense !== 'maximize') {
      throw new Fault(`Its sense is "${String(objective?.sense)}", not minimize or maximize.`);
    }
    const feasible = states.filter((x) => target.isFeasible?.(x) ?? true);
    if (feasible.length === 0) return;
    requirePure('objective.value', feasible, (x) => {
      const value = objective.value(x);
      if (Number.isFinite(value)) return [value];
      throw new Fault(`${at(x)}, objective.value is ${show(value)}, not a finite number.`);
    });
    const ranked = feasible
      .map((x) => ({ x, logProb: target.logProb(x), value: objective.value(x) }))
      .sort((a, b) => b.logProb - a.logProb);
    const [best, worst] = [ranked[0], ranked[ranked.length - 1]];
    const isReversed = best.value < worst.value === (objective.sense === 'maximize');
    if (isReversed && !isClose(best.value, worst.value) && !isClose(best.logProb, worst.logProb)) {
      throw new Fault(
        `The sense is to ${objective.sense}, but the objective is ${show(best.value)} at the ` +
          `likeliest state, ${showState(best.x)}, and ${show(worst.value)} at the least likely, ` +
          `${showState(worst.x)}. A search that raises log p would make it worse.`,
      );
    }
  },
};
