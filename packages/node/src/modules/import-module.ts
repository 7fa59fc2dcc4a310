// Loads a user's module, in JavaScript or TypeScript.
import { InputError } from '@cubewalk/core';
import type { Jiti } from 'jiti';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { attempt } from '../files/errors.js';

const MODULE = /\.[cm]?[jt]s$/i;
const TYPESCRIPT = /\.[cm]?ts$/i;

export const isModulePath = (path: string): boolean => MODULE.test(path);

/** The default export of a user's module. `what` says what it should be. */
export async function importDefault(url: string, what: string): Promise<unknown> {
  const path = fileURLToPath(url);
  requireUnchanged(path, what);
  let module: { default?: unknown };
  try {
    module = await (TYPESCRIPT.test(path) ? importTypeScript(path) : import(url));
  } catch (error) {
    const line = await lineOf(error, url);
    throw new InputError(
      `Cannot load ${what} "${path}"${line ? `, line ${line}` : ''}: ${firstLine(error)}`,
    );
  }
  if (module.default === undefined) {
    throw new InputError(
      `"${path}" has no default export. Write: export default { … }, the ${what}.`,
    );
  }
  return module.default;
}

const sources = new Map<string, Buffer>();

/** A module is loaded once. After an edit, this thread would run the old one and a new thread the new. */
function requireUnchanged(path: string, what: string): void {
  const source = attempt(`read "${path}"`, () => readFileSync(path));
  if (sources.get(path)?.equals(source) === false) {
    throw new InputError(
      `The ${what} "${path}" has changed since this process loaded it. Restart the process.`,
    );
  }
  sources.set(path, source);
}

let loader: Promise<Jiti> | undefined;

/** The types are stripped, and not checked. */
async function importTypeScript(path: string): Promise<{ default?: unknown }> {
  loader ??= import('jiti').then(({ createJiti }) =>
    // The interop's proxies would slow a hot loop, and a cache would write into the user's folders.
    createJiti(import.meta.url, { interopDefault: false, fsCache: false }),
  );
  const exports: { default?: unknown; __esModule?: true } = await (await loader).import(path);
  // As in Node, what a CommonJS module exports is its default.
  return /\.cts$/i.test(path) && !exports?.__esModule ? { default: exports } : exports;
}

/** The loader adds the place of a fault to its message, on lines of their own. */
function firstLine(error: unknown): string {
  return String(error).replace(/\s*\n(Require stack:|\s*\S+:\d+:\d+$)[^]*/, '');
}

/** Where in the module an error arose. Node keeps that of a syntax error for its own output. */
async function lineOf(error: unknown, url: string): Promise<string | undefined> {
  const path = fileURLToPath(url);
  const place = TYPESCRIPT.test(path) ? path : url;
  const [, thrown] = /^:(\d+)/.exec((error as Error)?.stack?.split(place)[1] ?? '') ?? [];
  if (thrown || place === path || !(error instanceof SyntaxError)) return thrown;
  const { spawnSync } = await import('node:child_process');
  const check = spawnSync(process.execPath, ['--check', path], { encoding: 'utf8' });
  return /(?<=:)\d+$/m.exec(check.stderr ?? '')?.[0];
}
