import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import semver from 'semver';
import { expect, test } from 'vitest';
import { scratchFolder } from '../test-support/files.js';
import { manifestOf, packageFolders, root } from './setup.mjs';

function installed(name, from) {
  const path = join(from, 'node_modules', name);
  if (existsSync(path)) return realpathSync(path);
  return from === dirname(from) ? undefined : installed(name, dirname(from));
}

/** The folders of these packages, and of all that they need. */
function withDependencies(names, from, found = new Set()) {
  for (const folder of names.map((name) => installed(name, from))) {
    if (found.has(folder)) continue;
    found.add(folder);
    withDependencies(Object.keys(manifestOf(folder).dependencies ?? {}), folder, found);
  }
  return found;
}

test('every Node that a package allows is allowed by all that it needs', () => {
  const versions = [18, 20, 21, 22, 23, 24, 25, 26].flatMap((major) =>
    Array.from({ length: 30 }, (_, minor) => `${major}.${minor}.0`),
  );
  const clashes = [root, ...packageFolders()].flatMap((folder) => {
    const { name, engines, dependencies, devDependencies } = manifestOf(folder);
    const names = Object.keys({ ...dependencies, ...(folder === root && devDependencies) });
    const allowed = versions.filter((version) => semver.satisfies(version, engines.node));
    return [...withDependencies(names, folder)].map(manifestOf).flatMap((other) => {
      const refused = allowed.find((node) => !semver.satisfies(node, other.engines?.node ?? '*'));
      return refused ? `${name} allows ${refused}, and ${other.name} does not` : [];
    });
  });
  expect(clashes).toEqual([]);
});

test('the README names the versions in engines', () => {
  const firsts = manifestOf(root).engines.node.match(/[\d.]+/g);
  const words = firsts.map((version) => `${version.replace(/(\.0)+$/, '')}+`);
  expect(readFileSync(join(root, 'README.md'), 'utf8')).toContain(
    `Node ${words.slice(0, -1).join(', ')} or ${words.at(-1)}`,
  );
});

test.for(['18.20.8', '20.18.3', '20.19.0', '21.7.3', '22.11.0', '22.12.0', '23.1.0', '26.0.0'])(
  'set-up on Node %s begins only where the bundler runs, and else says why',
  (version) => {
    const cwd = scratchFolder();
    for (const path of ['package.json', 'scripts/run.mjs'])
      cpSync(join(root, path), join(cwd, path));
    writeFileSync(join(cwd, 'scripts/tasks.mjs'), "console.log('begun');");
    writeFileSync(
      join(cwd, 'version.cjs'),
      `Object.defineProperty(process.versions, 'node', { value: '${version}' });`,
    );
    const args = ['--require', './version.cjs', 'scripts/run.mjs', 'test'];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });

    const builds = semver.satisfies(version, manifestOf(installed('rolldown', root)).engines.node);
    expect({ status, stdout }).toEqual(
      builds ? { status: 0, stdout: 'begun\n' } : { status: 1, stdout: '' },
    );
    const { node } = manifestOf(root).engines;
    expect(stderr.includes(`needs Node ${node}, and this is ${version}.`)).toBe(
      !semver.satisfies(version, node),
    );
  },
);
