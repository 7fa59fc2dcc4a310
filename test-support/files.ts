import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** The rows of a file in `reference/`. */
export const reference = (name) =>
  JSON.parse(readFileSync(fromRoot(`reference/${name}.json`), 'utf8'));

/** Skips the test where something outside the project is missing. In CI it fails instead. */
export function need(context, present, message) {
  if (present) return;
  if (process.env.CI) throw new Error(message);
  context.skip(message);
}

/** The path of a public model file. These lie beside the checkout, and never in it. */
export function publicModel(context, name, collection = 'models') {
  const folder = fromRoot(`../shared/${collection}`);
  need(context, existsSync(folder), `the public models in ../shared/${collection} are absent`);
  return join(folder, name);
}

/** An empty folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'cubewalk-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
