import { InputError, Registry, type Plugin } from '@cubewalk/core';
import { kernelsPlugin } from '@cubewalk/kernels';
import { scoresPlugin } from '@cubewalk/scores';
import { targetsPlugin } from '@cubewalk/targets';
import { statSync } from 'node:fs';
import { sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

export const BUILT_INS = [targetsPlugin, scoresPlugin, kernelsPlugin];

/** The URLs of plugin modules, given by path or package name from the caller's folder. */
export async function locatePlugins(names: readonly string[] = []): Promise<string[]> {
  return [...new Set(await Promise.all(names.map(locate)))];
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

/** The default export of a user's module. `what` says what it should be. */
export async function importDefault(url: string, what: string): Promise<unknown> {
  const path = fileURLToPath(url);
  let module: { default?: unknown };
  try {
    module = await import(url);
  } catch (error) {
    const line = await lineOf(error, url);
    throw new InputError(
      `Cannot load ${what} "${path}"${line ? `, line ${line}` : ''}: ${String(error)}`,
    );
  }
  if (module.default === undefined) {
    throw new InputError(
      `"${path}" has no default export. Write: export default { … }, the ${what}.`,
    );
  }
  return module.default;
}

/** Where in the module an error arose. Node keeps that of a syntax error for its own output. */
async function lineOf(error: unknown, url: string): Promise<string | undefined> {
  const [thrown] = /(?<=:)\d+/.exec((error as Error)?.stack?.split(url)[1] ?? '') ?? [];
  if (thrown || !(error instanceof SyntaxError)) return thrown;
  const { spawnSync } = await import('node:child_process');
  const check = spawnSync(process.execPath, ['--check', fileURLToPath(url)], { encoding: 'utf8' });
  return /(?<=:)\d+$/m.exec(check.stderr ?? '')?.[0];
}

/** The built-ins, and the plugins at these URLs. */
export async function loadRegistry(urls: readonly string[]): Promise<Registry> {
  const plugins = await Promise.all(urls.map((url) => importDefault(url, 'plugin')));
  return new Registry([...BUILT_INS, ...(plugins as Plugin[])]);
}
