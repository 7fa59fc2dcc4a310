import {
  isTarget,
  Random,
  Registry,
  requireModel,
  stateSpace,
  type Model,
  type Plugin,
  type Progress,
  type Seed,
  type Spec,
} from '@cubewalk/core';
import { parseSpec } from '@cubewalk/core/internal';
import { buildKernel, buildScore, buildTarget, targetCase } from './instances/build.js';
import { findCases, type Search } from './instances/find.js';
import { guessSettings, guessTarget } from './instances/guess.js';
import { FALSE_ALARM_RATE } from './kernel/frequencies.js';
import { KERNEL_RULES } from './kernel/rules.js';
import { categoricalProbes } from './probes/categorical.js';
import { PROBE_SCORES } from './probes/scores.js';
import { probeTargets, type Probe } from './probes/targets.js';
import {
  applyRules,
  hasFailed,
  type Case,
  type Check,
  type Outcome,
  type Rule,
  type Unchecked,
} from './rule.js';
import { SCORE_RULES } from './score-rules.js';
import { TARGET_RULES } from './target/rules.js';

/** Where any of `targets`, `scores` and `kernels` is given, only what they name is checked. */
export interface CheckOptions {
  /** Names, which may carry parameters, or models that belong to no plugin. */
  readonly targets?: readonly (Spec | Model)[];
  readonly scores?: readonly Spec[];
  readonly kernels?: readonly Spec[];
  /** @default 0, so that a test gives the same result every time */
  readonly seed?: Seed;
  readonly onProgress?: (progress: Progress) => void;
}

/** Plain JSON. */
export interface Conformance {
  /** There are checks, and none failed. */
  readonly passed: boolean;
  readonly seed: Seed;
  /** A bound on the chance that a correct plugin fails any one of the checks that sample. */
  readonly falseAlarmRate: number;
  readonly checks: Check[];
  readonly unchecked: Unchecked[];
}

type Section = 'targets' | 'scores' | 'kernels';
const SECTIONS: readonly Section[] = ['targets', 'scores', 'kernels'];

/** A kernel's rules cost up to the cube of the number of states. */
const LARGEST_PROBE = 64;

/**
 * Checks everything that a plugin's targets, scores and kernels declare, on small instances. Scores
 * and kernels are tried on the kit's own targets, and on those of the plugin that pass.
 */
export function checkPlugin(
  plugin: Plugin | readonly Plugin[],
  options: CheckOptions = {},
): Conformance {
  const plugins = [plugin].flat();
  const { seed = 0, onProgress } = options;
  const kit = new Kit(plugins, seed);
  const isChosen = SECTIONS.some((section) => options[section]?.length);
  const work = SECTIONS.flatMap((section) =>
    kit.tasks(section, isChosen ? (options[section] ?? []) : kit.registry.names(section)),
  );
  const outcomes = work.flatMap((task, done) => {
    onProgress?.({ stage: 'checking', fraction: done / work.length });
    return task();
  });
  const formats = isChosen ? [] : kit.registry.names('formats');
  if (formats.length > 0) {
    const detail = `A format needs a file, whose model can then be checked: ${formats.join(', ')}.`;
    outcomes.push({ subject: 'formats', name: 'read', detail });
  }
  const checks = outcomes.filter((outcome) => 'passed' in outcome);
  return {
    passed: checks.length > 0 && !checks.some(hasFailed),
    seed,
    falseAlarmRate: FALSE_ALARM_RATE,
    checks,
    unchecked: outcomes.filter((outcome) => !('passed' in outcome)),
  };
}

const isModel = (item: Spec | Model): item is Model =>
  typeof item === 'object' && 'dimension' in item;

/** Checks entries one by one. What passes is then used to try the entries that follow. */
class Kit {
  readonly registry: Registry;
  private readonly probes: Probe[] = [...probeTargets(), ...categoricalProbes()];
  private readonly random: Random;

  constructor(
    plugins: readonly Plugin[],
    private readonly seed: Seed,
  ) {
    this.registry = new Registry(plugins);
    this.random = Random.fromSeed(seed, 'states');
  }

  /** One task for each model, and one for each name with all the instances that are given of it. */
  tasks(section: Section, items: readonly (Spec | Model)[]): (() => Outcome[])[] {
    const specs = items.flatMap((item) => (isModel(item) ? [] : [parseSpec(item)]));
    const named = [...new Set(specs.map(({ name }) => name))].map((name) => {
      const { examples = [] } = this.registry.entry(section, name);
      const given = specs.filter((spec) => spec.name === name && spec.parameters);
      const instances =
        given.length > 0 ? given : examples.map((parameters) => ({ name, parameters }));
      return () => this[section](name, instances);
    });
    return [...items.filter(isModel).map((model) => () => this.model(model)), ...named];
  }

  private model(model: Model): Outcome[] {
    const name = model.name ?? 'unnamed';
    const cases = [targetCase(name, requireModel(model, `Target "${name}"`), this.random)];
    return this.keepAsProbe(cases, applyRules(`target ${name}`, TARGET_RULES, cases, this.seed));
  }

  private targets(name: string, named: readonly Spec[]): Outcome[] {
    const entry = this.registry.entry('targets', name);
    const { cases, outcomes } = this.check('target', name, TARGET_RULES, {
      named,
      guesses: () => guessTarget(entry, (values) => entry.create(values)),
      build: (spec) => buildTarget(this.registry, spec, this.random),
    });
    return this.keepAsProbe(cases, outcomes);
  }

  private keepAsProbe(cases: readonly Probe[], outcomes: Outcome[]): Outcome[] {
    const small = cases.find(
      ({ target }) => isTarget(target) && stateSpace(target).size <= LARGEST_PROBE,
    );
    if (small && !outcomes.some(hasFailed)) this.probes.push(small);
    return outcomes;
  }

  private probesFor({ categorical }: { readonly categorical?: boolean }): Probe[] {
    return this.probes.filter(({ target }) => categorical || !target.cardinalities);
  }

  private scores(name: string, named: readonly Spec[]): Outcome[] {
    const entry = this.registry.entry('scores', name);
    const [{ target }] = this.probes;
    return this.check('score', name, SCORE_RULES, {
      named,
      guesses: () => guessSettings(entry, (values) => entry.create(target, values)),
      build: (spec) => buildScore(this.registry, spec, this.probesFor(entry), this.random),
    }).outcomes;
  }

  private kernels(name: string, named: readonly Spec[]): Outcome[] {
    const entry = this.registry.entry('kernels', name);
    const registry = new Registry([{ name, kernels: { [name]: entry }, scores: PROBE_SCORES }]);
    const [{ target }] = this.probes;
    const setup = { target, score: registry.createScore('glauber', target), eta: 1 };
    return this.check('kernel', name, KERNEL_RULES, {
      named,
      guesses: () => guessSettings(entry, (values) => entry.create(setup, values)),
      build: (spec) => buildKernel(registry, spec, this.probesFor(entry), registry.names('scores')),
    }).outcomes;
  }

  private check<C extends Case>(
    kind: string,
    name: string,
    rules: readonly Rule<C>[],
    search: Search<C>,
  ): { cases: readonly C[]; outcomes: Outcome[] } {
    const subject = `${kind} ${name}`;
    const { cases, outcomes } = findCases(name, search);
    return {
      cases,
      outcomes: [
        ...outcomes.map((outcome) => ({ subject, ...outcome })),
        ...applyRules(subject, rules, cases, this.seed),
      ],
    };
  }
}
