import type { Conformance } from '@cubewalk/analysis';
import { InputError, type Model, type Seed, type Spec } from '@cubewalk/core';
import { WATCH_SCHEMA, type Watch } from '../engine/watch.js';
import * as is from '../options/schema.js';
import {
  builtInsBeside,
  createRegistry,
  PLUGIN_SCHEMA,
  type PluginOptions,
} from '../problem/plugins.js';

/** Where `targets`, `score` or `kernel` is given, only what they name is checked. */
export interface CheckOptions extends PluginOptions, Watch {
  /**
   * Target objects, or names, which may carry parameters.
   * @default those of the plugins, or without any the built-in ones
   * @example ['parity:d=7,beta=2']
   */
  readonly targets?: readonly (Model | Spec)[];
  /** @default as for `targets` */
  readonly score?: readonly Spec[];
  /** @default as for `targets` */
  readonly kernel?: readonly Spec[];
  /** @default 0 */
  readonly seed?: Seed;
}

export const CHECK_SCHEMA: is.Schema<CheckOptions> = {
  ...PLUGIN_SCHEMA,
  ...WATCH_SCHEMA,
  targets: is.listOf(is.either(is.text, is.check('a target', is.isObject))),
  score: is.listOf(is.spec),
  kernel: is.listOf(is.spec),
  seed: is.seed,
};

/**
 * Whether targets, scores and kernels do what they declare, by the conformance kit.
 * @example
 * const { passed, checks } = await check({ plugins: [mine] });
 */
export async function check(options: CheckOptions = {}): Promise<Conformance> {
  return checkEntries(is.checked(options, CHECK_SCHEMA));
}

export async function checkEntries(options: CheckOptions): Promise<Conformance> {
  const { plugins = [], targets = [], score: scores = [], kernel: kernels = [] } = options;
  const { seed, onProgress } = options;
  // Every question loads a plugin beside the built-ins, so a name that clashes must show here.
  createRegistry(plugins);
  const isChosen = targets.length + scores.length + kernels.length > 0;
  const builtIns = isChosen || plugins.length === 0 ? builtInsBeside(plugins) : [];
  const { checkPlugin } = await import('@cubewalk/analysis');
  const result = checkPlugin([...builtIns, ...plugins], {
    targets,
    scores,
    kernels,
    seed,
    onProgress,
  });
  if (result.checks.length > 0) return result;
  throw new InputError(
    'There is no target, score or kernel to check. For a format, name a file: ' +
      'cubewalk check FILE --plugin MODULE.',
  );
}
