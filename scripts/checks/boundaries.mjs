// Shows that the rules of .dependency-cruiser.cjs catch what they are for, on a tree that breaks each.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { root, tool } from '../setup.mjs';

const typeFrom = (path) => `import type { T } from '${path}';\nexport type U = T;`;
const FILES = {
  'core/src/up.ts': typeFrom('../../node/dist/index.js'),
  'scores/src/sideways.ts': typeFrom('../../kernels/dist/index.js'),
  'targets/src/private.ts': typeFrom('../../core/dist/internal/index.js'),
  'inference/src/files.ts': "import 'node:fs';",
  'node/src/one.ts': typeFrom('./other.js'),
  'node/src/other.ts': typeFrom('./one.js'),
  'cli/src/a/first.ts': typeFrom('../b/leaf.js'),
  'cli/src/b/second.ts': typeFrom('../a/leaf.js'),
  ...Object.fromEntries(
    ['cli/src/a/leaf', 'cli/src/b/leaf'].map((path) => [`${path}.ts`, 'export type T = 1;']),
  ),
  ...Object.fromEntries(
    ['node/dist', 'kernels/dist', 'core/dist/internal'].map((path) => [`${path}/index.js`, '']),
  ),
};

const cwd = mkdtempSync(join(tmpdir(), 'cubewalk-boundaries-'));
process.on('exit', () => rmSync(cwd, { recursive: true, force: true }));
for (const [name, text] of Object.entries(FILES)) {
  mkdirSync(dirname(join(cwd, 'packages', name)), { recursive: true });
  writeFileSync(join(cwd, 'packages', name), text);
}
const flags = ['--config', join(root, '.dependency-cruiser.cjs'), '--output-type', 'json'];
const { stdout } = spawnSync(tool('depcruise'), ['packages', ...flags], { cwd, encoding: 'utf8' });
assert.deepEqual(
  new Set(JSON.parse(stdout).summary.violations.map(({ rule }) => rule.name)),
  new Set([
    ...['floor-of-core', 'floor-of-scores', 'built-ins-are-plugins', 'runs-in-a-browser'],
    ...['no-cycles-of-files', 'no-cycles-of-folders'],
  ]),
);
console.log('boundaries: the rules catch each kind of breach');
