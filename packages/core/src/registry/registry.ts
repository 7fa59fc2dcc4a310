import type { Kernel } from '../contracts/kernel.js';
import {
  type EntryOf,
  type KernelChoice,
  type KernelSetup,
  type Plugin,
  type RegistryLike,
  type Section,
  type Spec,
} from '../contracts/plugin.js';
import type { Score } from '../contracts/score.js';
import type { Model } from '../contracts/target.js';
import { InputError, requirePositive, unknownName } from '../errors.js';
import { defineKernel } from '../kernels/define.js';
import { requireFit, requireKernel } from '../kernels/validate-kernel.js';
import { currentScore } from '../scores/define.js';
import { currentModel, withName } from '../targets/define.js';
import { modelName, requireModel } from '../targets/model.js';
import { resolveParameters } from './parameters.js';
import { requireSpinEntries } from './score-fit.js';
import { parseSpec } from './spec.js';
import { SECTIONS, validatePlugin } from './validate-plugin.js';

/** Turns names into targets, scores and kernels. It is a value: nothing registers globally. */
export class Registry implements RegistryLike {
  /** @internal Left out of the declarations, so that a `RegistryLike` is a `Registry`. */
  private readonly entries = new Map(
    SECTIONS.map((section) => [section, new Map<string, { plugin: string; entry: unknown }>()]),
  );

  constructor(plugins: readonly Plugin[]) {
    for (const plugin of plugins) {
      validatePlugin(plugin);
      for (const [section, named] of this.entries) {
        for (const [name, entry] of Object.entries(plugin[section] ?? {})) {
          const earlier = named.get(name);
          if (earlier) {
            throw new InputError(
              `Plugins "${earlier.plugin}" and "${plugin.name}" both define ${section}.${name}. ` +
                'Rename one of the two.',
            );
          }
          named.set(name, { plugin: plugin.name, entry });
        }
      }
    }
  }

  names(section: Section): string[] {
    return [...(this.entries.get(section)?.keys() ?? [])];
  }

  entry<S extends Section>(section: S, spec: Spec): EntryOf<S> {
    const { name } = parseSpec(spec);
    const found = this.entries.get(section)?.get(name);
    if (!found) throw unknownName(section.slice(0, -1), name, this.names(section));
    return found.entry as EntryOf<S>;
  }

  createTarget(spec: Spec): Model {
    const { name, parameters } = parseSpec(spec);
    const entry = this.entry('targets', spec);
    const place = `target "${name}"`;
    const model = requireModel(entry.create(resolveParameters(place, entry, parameters)), place);
    return withName(model, name);
  }

  createScore(spec: Spec, model: Model, eta?: number): Score {
    const { name, parameters } = parseSpec(spec);
    const entry = this.entry('scores', spec);
    this.requireHandled('scores', name, model);
    const score = entry.create(
      currentModel(model),
      resolveParameters(`score "${name}"`, entry, parameters),
      entry.takesEta ? eta : undefined,
    );
    if (typeof score !== 'function') {
      throw new InputError(`create of score "${name}" must return a function (x, out) => void.`);
    }
    const current = currentScore(score);
    if (entry.categorical) requireSpinEntries(name, current, model);
    return current;
  }

  createKernel({ kernel, score, eta }: KernelChoice, model: Model): Kernel {
    const target = currentModel(model);
    const { name, parameters } = parseSpec(kernel);
    const entry = this.entry('kernels', kernel);
    this.requireHandled('kernels', name, target);
    const { takes = {} } = entry;
    const place = `kernel "${name}"`;
    const refuse = (reason: string): never => {
      throw new InputError(`Kernel "${name}" ${reason}.`);
    };
    if (!score && takes.score) refuse(`needs a score: ${this.names('scores').join(', ')}`);
    if (score && !takes.score) refuse('takes no score. Leave the score out');
    if (eta === undefined || eta === null) {
      if (takes.eta === 'required') refuse('needs a step size. Give eta, such as 0.5');
    } else {
      if (!takes.eta) refuse('takes no step size. Leave eta out');
      requirePositive('The step size eta', eta);
    }
    const setup = {
      target,
      score: score ? this.createScore(score, target, eta ?? undefined) : undefined,
      eta: eta ?? undefined,
    } as KernelSetup;
    const created = entry.create(setup, resolveParameters(place, entry, parameters));
    const built = defineKernel(requireKernel(created, place), target);
    requireFit(built, target);
    return built;
  }

  /** @internal */
  private requireHandled(section: 'scores' | 'kernels', name: string, model: Model): void {
    const handles = (other: string): unknown => this.entry(section, other).categorical;
    if (!model.cardinalities || handles(name)) return;
    const others = this.names(section).filter(handles).join(', ');
    throw new InputError(
      `${section === 'scores' ? 'Score' : 'Kernel'} "${name}" is for variables of two values, but ` +
        `${modelName(model)} is categorical. Take one that declares categorical: true` +
        `${others && `: ${others}`}.`,
    );
  }
}
