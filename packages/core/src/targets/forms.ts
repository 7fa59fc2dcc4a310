// A target that is nothing but a formula with its weights can be rebuilt from those weights alone.
import type { Model, Target } from '../contracts/target.js';

const MEMBERS = [
  'dimension',
  'logProb',
  'gradient',
  'track',
  'graph',
  'pairwise',
  'hiddenLayer',
  'cardinalities',
  'pairTables',
  'trackValues',
] as const;

const byLogProb = new WeakMap<object, Target>();

export function rememberForm(target: Target): Target {
  byLogProb.set(target.logProb, { ...target });
  return target;
}

/** Whether it computes by the very functions that its formula gave. */
export function isPlainForm(model: Model): model is Target {
  const target = model as Target;
  const made = target.logProb && byLogProb.get(target.logProb);
  return Boolean(made && MEMBERS.every((member) => made[member] === target[member]));
}
