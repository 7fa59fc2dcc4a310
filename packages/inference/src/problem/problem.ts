import {
  batched,
  currentModel,
  droppedMembers,
  InputError,
  modelName,
  requireModel,
  temper,
  type Model,
  type Registry,
  type Seed,
  type Spec,
} from '@cubewalk/core';
import { probeModel } from '@cubewalk/core/internal';
import { asSpins, clamp, parseAssignments } from '@cubewalk/targets';
import { WATCH_SCHEMA, type Watch } from '../engine/watch.js';
import { check, isObject, isSpec, positive, seed, type Schema } from '../options/schema.js';
import { inlineHost, type Host } from './host.js';
import { createRegistry, PLUGIN_SCHEMA, type PluginOptions } from './plugins.js';

/** Pairs, or text such as `smoke=yes,age=2`, which only the model's names can take apart. */
export type Assignments = string | readonly (readonly [name: string, value: number | string])[];

/** What every question about a model takes. */
export interface ModelOptions extends PluginOptions, Watch {
  /**
   * The target becomes p^(1/temperature).
   * @default 1
   */
  readonly temperature?: number;
  /**
   * Variables to fix, by name, with values in the model's own terms or by their names. Pairs do
   * as well, or text as for `--clamp`.
   * @default {}
   * @example { smoke: 'yes', 7: 0 }
   */
  readonly clamp?: Assignments | Readonly<Record<string, number | string>>;
  /**
   * The same seed gives the same result, unless a time limit or `compare` reads the clock.
   * @default a fresh one, which the result reports
   * @example 'run 7'
   */
  readonly seed?: Seed;
}

/** A question's options once its problem is open, and so without the plugins. */
export type Asked<Options> = Omit<Options, 'plugins'>;

export const MODEL_SCHEMA: Schema<ModelOptions> = {
  ...PLUGIN_SCHEMA,
  ...WATCH_SCHEMA,
  temperature: positive,
  clamp: check(
    'values by name, such as { a: 1 }',
    (value) =>
      typeof value === 'string' ||
      (isObject(value) && (!Array.isArray(value) || value.every(Array.isArray))),
  ),
  seed,
};

/** The keys with which every result says what model it is about. */
export interface ModelFacts {
  readonly target: string;
  /** `null` for a model that is not from a model file. */
  readonly format: string | null;
  /** How the file was read, and which sign was taken. */
  readonly reading: string | null;
  readonly temperature: number;
  /** The number of variables, fixed ones included. */
  readonly dimension: number;
}

/** A model that is ready for questions, with where their work is done. */
export interface Problem {
  readonly model: Model;
  readonly facts: ModelFacts;
  /** Of all the variables, fixed ones included. */
  readonly lattice: Model['lattice'];
  readonly registry: Registry;
  readonly host: Host;
  /** How long it took to open, which counts against a time limit. */
  readonly seconds: number;
  /** The problem with these variables fixed as well. */
  given(fixed: Exclude<Assignments, string>): Problem;
}

/** A model as it was given, before any variable is fixed. */
export interface Source extends Pick<ModelFacts, 'target' | 'format' | 'reading'> {
  readonly model: Model;
}

export function isModel(target: Model | Spec): target is Model {
  return (
    !isSpec(target) ||
    (isObject(target) && ['dimension', 'logProb', 'gradient'].some((key) => key in target))
  );
}

/** From a target object, or from a target's name. */
export function sourceOf(target: Model | Spec, registry: Registry): Source {
  const unread = { format: null, reading: null };
  if (isModel(target)) {
    const model = currentModel(requireModel(target, 'The first argument'));
    return { model, target: model.name ?? 'unnamed', ...unread };
  }
  const name = typeof target === 'string' ? target : target.name;
  if (/^[^:]*[./\\]/.test(name) && !registry.names('targets').includes(name.split(':')[0])) {
    throw new InputError(`"${name}" is no target's name. @cubewalk/node reads files and modules.`);
  }
  return { model: registry.createTarget(target), target: name, ...unread };
}

export function assignmentsOf(given: ModelOptions['clamp'] = []): Assignments {
  if (typeof given === 'string') return given;
  return Symbol.iterator in given
    ? [...(given as Exclude<Assignments, string>)]
    : Object.entries(given);
}

/** The model given those values, at that temperature. */
export function shapeModel(
  given: Model,
  assignments: readonly Assignments[],
  temperature = 1,
): Model {
  const model = asSpins(given);
  const pairs = assignments.flatMap((some) =>
    typeof some === 'string' ? parseAssignments(some, model) : some,
  );
  return batched(temper(pairs.length > 0 ? clamp(model, pairs) : model, temperature));
}

/** Tries a model before any work on it, and gives what a result says of it. */
export function examine(
  { model, ...names }: Source,
  temperature = 1,
  onNote?: Watch['onNote'],
): Pick<Problem, 'facts' | 'lattice'> {
  probeModel(model);
  const dropped = droppedMembers(model);
  if (dropped.length > 0) {
    onNote?.(
      `Ignored ${dropped.join(', ')} of ${modelName(model)}, which a spread took from the ` +
        'target whose logProb or gradient it replaced.',
    );
  }
  const { lattice, embedding } = model;
  const dimension = embedding?.fixed.length ?? model.dimension;
  const isLattice = lattice && !embedding && lattice.rows * lattice.cols === dimension;
  return { facts: { ...names, temperature, dimension }, lattice: isLattice ? lattice : undefined };
}

/** The problem for the calling thread. */
export function openProblem(
  target: Model | Spec,
  { plugins, temperature, clamp, onNote }: ModelOptions,
): Problem {
  const began = performance.now();
  const registry = createRegistry(plugins);
  const source = sourceOf(target, registry);
  const examined = examine(source, temperature, onNote);
  const model = shapeModel(source.model, [assignmentsOf(clamp)], temperature);
  const seconds = (performance.now() - began) / 1000;
  const on = (model: Model): Problem => ({
    ...{ ...examined, model, registry, host: inlineHost(registry, model), seconds },
    given: (fixed) => on(shapeModel(model, [fixed])),
  });
  return on(model);
}
