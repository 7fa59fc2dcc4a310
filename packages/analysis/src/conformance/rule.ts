import { InputError, Random, type Seed } from '@cubewalk/core';

/** One property of one target, score or kernel. */
export interface Check {
  /** Such as `kernel dmala`. */
  readonly subject: string;
  readonly name: string;
  readonly passed: boolean;
  /** What was found to hold, or where it fails: the instance, the state and both numbers. */
  readonly detail: string;
}

/** A property that the kit could not decide, and why. It is neither a pass nor a failure. */
export type Unchecked = Omit<Check, 'passed'>;

export type Outcome = Check | Unchecked;

/** An instance of what is checked. The label lets a reader build it again. */
export interface Case {
  readonly label: string;
}

export interface Trial {
  readonly random: Random;
  /** Among how many cases the rule's draws and its chance of a false alarm are shared. */
  readonly cases: number;
}

export interface Rule<C extends Case> {
  readonly name: string;
  /** What a pass means. */
  readonly claim: string;
  /** The later rules mean nothing where this one fails. */
  readonly basic?: boolean;
  /** The cases that it speaks of. Default: all. */
  select?(cases: readonly C[]): readonly C[];
  /** Throws a `Fault`, or `Undecided`. */
  verify(instance: C, trial: Trial): void;
}

export class Fault extends Error {}
export class Undecided extends Error {}

export function where<C>(applies: (instance: C) => unknown): (cases: readonly C[]) => C[] {
  return (cases) => cases.filter(applies);
}

export function hasFailed(outcome: Outcome): boolean {
  return 'passed' in outcome && !outcome.passed;
}

export function explain(error: unknown): string {
  const isOurs = error instanceof Fault || InputError.is(error);
  return isOurs ? error.message : `It throws ${String(error).replace(/\.?$/, '.')}`;
}

export function applyRules<C extends Case>(
  subject: string,
  rules: readonly Rule<C>[],
  all: readonly C[],
  seed: Seed,
): Outcome[] {
  const outcomes: Outcome[] = [];
  let blocker: string | undefined;
  for (const rule of rules) {
    const { name } = rule;
    const cases = rule.select?.(all) ?? all;
    if (cases.length === 0) continue;
    if (blocker) {
      outcomes.push({ subject, name, detail: `It waits for "${blocker}" to pass.` });
      continue;
    }
    const random = Random.fromSeed(seed, `${subject} ${name}`);
    const outcome = { subject, name, ...verdict(rule, cases, random) };
    if (rule.basic && hasFailed(outcome)) blocker = name;
    outcomes.push(outcome);
  }
  return outcomes;
}

const MAX_LABELS = 3;

function verdict<C extends Case>(
  rule: Rule<C>,
  cases: readonly C[],
  random: Random,
): { passed?: boolean; detail: string } {
  let doubt: string | undefined;
  for (const instance of cases) {
    try {
      rule.verify(instance, { random, cases: cases.length });
    } catch (error) {
      if (error instanceof Undecided) doubt ??= `On ${instance.label}: ${error.message}`;
      else return { passed: false, detail: `On ${instance.label}: ${explain(error)}` };
    }
  }
  if (doubt) return { detail: doubt };
  const labels = cases.map(({ label }) => label);
  const scope = labels.length > MAX_LABELS ? `${labels.length} instances` : labels.join('; ');
  return { passed: true, detail: `${rule.claim}, on ${scope}.` };
}
