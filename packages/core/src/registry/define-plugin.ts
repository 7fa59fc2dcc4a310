import type { Kernel } from '../contracts/kernel.js';
import type {
  Entry,
  KernelEntry,
  KernelSetup,
  Parameter,
  ParameterValues,
  Plugin,
} from '../contracts/plugin.js';
import type { Score } from '../contracts/score.js';
import type { Model } from '../contracts/target.js';
import { validatePlugin } from './validate-plugin.js';

type Declarations = Readonly<Record<string, Parameter>>;

interface ParameterTypes {
  number: number;
  integer: number;
  boolean: boolean;
  string: string;
  json: unknown;
}

type ValueOf<P extends Parameter> =
  | (P extends { choices: readonly (infer Choice)[] } ? Choice : ParameterTypes[P['type']])
  | (P extends { default: unknown } ? never : P extends { optional: true } ? undefined : never);

/** What `create` gets for these declarations. Without any, it gets whatever was given. */
export type ParametersOf<Declared> = Declared extends Declarations
  ? { readonly [Name in keyof Declared]: ValueOf<Declared[Name]> }
  : ParameterValues;

interface Declaring<Declared> extends Omit<Entry, 'parameters'> {
  readonly parameters?: Declared & Declarations;
}

/** A plugin whose entries have these declarations of their parameters, by name. */
export interface PluginDefinition<Targets, Scores, Kernels> extends Pick<
  Plugin,
  'name' | 'formats'
> {
  readonly targets?: {
    readonly [Name in keyof Targets]: Declaring<Targets[Name]> & {
      create(parameters: ParametersOf<Targets[Name]>): Model;
    };
  };
  readonly scores?: {
    readonly [Name in keyof Scores]: Declaring<Scores[Name]> & {
      readonly categorical?: boolean;
      readonly takesEta?: boolean;
      create(target: Model, parameters: ParametersOf<Scores[Name]>, eta?: number): Score;
    };
  };
  readonly kernels?: {
    readonly [Name in keyof Kernels]: Declaring<Kernels[Name]> & {
      readonly categorical?: boolean;
      readonly takes?: KernelEntry['takes'];
      create(setup: KernelSetup, parameters: ParametersOf<Kernels[Name]>): Kernel;
    };
  };
}

/**
 * Checks a plugin's keys, and gives each `create` the types of the parameters that it declares.
 * @example
 * export default definePlugin({
 *   name: 'parity',
 *   targets: {
 *     parity: {
 *       summary: 'favours an even number of -1 spins',
 *       parameters: { d: { type: 'integer', min: 1 } },
 *       create: ({ d }) => ({ dimension: d, logProb: (x) => x.reduce((a, b) => a * b) }),
 *     },
 *   },
 * });
 */
export function definePlugin<const Targets, const Scores, const Kernels>(
  definition: PluginDefinition<Targets, Scores, Kernels>,
): Plugin {
  const plugin = definition as unknown as Plugin;
  validatePlugin(plugin);
  return plugin;
}
