import { InputError, type Plugin } from '@cubewalk/core';
import { is } from '@cubewalk/inference/internal';
import { statSync } from 'node:fs';
import { sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { importDefault } from './import-module.js';

export interface PluginOptions {
  /**
   * Plugin objects, or their modules by path or package name. Only a module can go to a thread.
   * @default []
   * @example ['./barker.ts', 'cubewalk-plugin-dlmc']
   */
  readonly plugins?: readonly (Plugin | string)[];
}

export const PLUGIN_SCHEMA: is.Schema<PluginOptions> = {
  plugins: is.listOf(is.either(is.text, is.check('a plugin object', is.isObject))),
};

export interface LoadedPlugins {
  readonly plugins: Plugin[];
  /** Of those that were given as modules. */
  readonly urls: string[];
}

/** Paths and package names are resolved from the current folder. */
export async function loadPlugins(given: PluginOptions['plugins'] = []): Promise<LoadedPlugins> {
  const located = await Promise.all(
    given.map((one) => (typeof one === 'string' ? locate(one) : one)),
  );
  const distinct = [...new Set(located)];
  const plugins = distinct.map((one) => (typeof one === 'string' ? importPlugin(one) : one));
  return {
    plugins: await Promise.all(plugins),
    urls: distinct.filter((one) => typeof one === 'string'),
  };
}

export function importPlugin(url: string): Promise<Plugin> {
  return importDefault(url, 'plugin') as Promise<Plugin>;
}

async function locate(name: string): Promise<string> {
  if (statSync(name, { throwIfNoEntry: false })?.isFile()) return pathToFileURL(name).href;
  // Node 20 resolves only from the importing module, and a plugin is installed beside the caller.
  const { moduleResolve } = await import('import-meta-resolve');
  try {
    const url = moduleResolve(name, pathToFileURL(process.cwd() + sep));
    if (url.protocol === 'file:') return url.href;
  } catch {
    // The one message below serves every way of not finding it.
  }
  throw new InputError(
    `Cannot find plugin "${name}" from ${process.cwd()}. ` +
      'Give the path of its module, or install its package there.',
  );
}
