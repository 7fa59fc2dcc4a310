import { Registry, type Plugin } from '@cubewalk/core';
import { kernelsPlugin } from '@cubewalk/kernels';
import { scoresPlugin } from '@cubewalk/scores';
import { targetsPlugin } from '@cubewalk/targets';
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

export const BUILT_INS = [targetsPlugin, scoresPlugin, kernelsPlugin];

/** The built-ins, and these plugins. */
export function createRegistry(plugins: readonly Plugin[] = []): Registry {
  return new Registry([...BUILT_INS, ...plugins]);
}
