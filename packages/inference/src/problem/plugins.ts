import { Registry, type Plugin } from '@cubewalk/core';
import { kernelsPlugin } from '@cubewalk/kernels';
import { scoresPlugin } from '@cubewalk/scores';
import { targetsPlugin } from '@cubewalk/targets';
import { eliminationPlugin } from '../exact/kernels/plugin.js';
import { check, isObject, listOf, type Schema } from '../options/schema.js';

export interface PluginOptions {
  /**
   * They add their targets, scores, kernels and formats to the built-in ones.
   * @default []
   * @example [definePlugin({ name: 'mine', kernels: { barker } })]
   */
  readonly plugins?: readonly Plugin[];
}

export const PLUGIN_SCHEMA: Schema<PluginOptions> = {
  plugins: listOf(check('a plugin object', isObject)),
};

type Section = Exclude<keyof Plugin, 'name'>;

const BUILT_INS = [targetsPlugin, scoresPlugin, kernelsPlugin, eliminationPlugin];

/** No plugin may take these names. The list never grows, or a new built-in could break a plugin. */
const RESERVED: Record<Section, string> = {
  targets: 'bits mixture ising curie-weiss sk pairwise rbm',
  scores: 'stein gibbs glauber',
  kernels: 'gibbs gibbs-sweep glauber-dynamics dula dmala dups dmaps proximal gwg block-gibbs',
  formats: 'maxcut biqmac qbsolv coo bqm table uai dimacs json',
};

/** The built-ins, less those that yield their names to these plugins. */
export function builtInsBeside(plugins: readonly Plugin[]): Plugin[] {
  function kept(builtIn: Plugin, section: Section): [Section, object] {
    const stays = ([name]: [string, unknown]): boolean =>
      RESERVED[section].split(' ').includes(name) ||
      !plugins.some((plugin) => Object.hasOwn(Object(plugin?.[section]), name));
    return [section, Object.fromEntries(Object.entries(builtIn[section] ?? {}).filter(stays))];
  }
  const sections = Object.keys(RESERVED) as Section[];
  return BUILT_INS.map((builtIn) => ({
    name: builtIn.name,
    ...Object.fromEntries(sections.map((section) => kept(builtIn, section))),
  }));
}

/** The built-ins, and these plugins. */
export function createRegistry(plugins: readonly Plugin[] = []): Registry {
  return new Registry([...builtInsBeside(plugins), ...plugins]);
}
