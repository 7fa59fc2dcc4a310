// Makes the root package usable when it is installed by git URL, where there are no workspaces:
// the built packages are copied to where Node finds them, beside small entry files.
import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { requiredFolders, entriesOf } from './packages.mjs';
import { manifestOf, packageFolders, root } from './setup.mjs';

const bundle = join(root, 'bundle');

function write(name, text, mode) {
  mkdirSync(dirname(join(bundle, name)), { recursive: true });
  writeFileSync(join(bundle, name), text, { mode });
}

function writeEntry(name, specifiers) {
  const text = specifiers.map((specifier) => `export * from '${specifier}';\n`).join('');
  for (const extension of ['js', 'd.ts']) write(`${name}.${extension}`, text);
}

rmSync(bundle, { recursive: true, force: true });
for (const folder of packageFolders()) {
  for (const part of ['dist', 'package.json']) {
    cpSync(join(folder, part), join(bundle, 'node_modules', manifestOf(folder).name, part), {
      recursive: true,
    });
  }
}
const entries = requiredFolders()
  .flatMap(entriesOf)
  .filter(({ isPublic }) => isPublic);
for (const { name, specifier } of entries) writeEntry(`entries/${name}`, [specifier]);
// It needs its optional peers, and so stays out of the index.
writeEntry('entries/onnx', ['@cubewalk/onnx']);
// These two have a `sample` of their own, as core has, and are imported by their entries.
const APART = ['inference', 'node'];
writeEntry(
  'index',
  entries.filter(({ name }) => !APART.includes(name)).map(({ specifier }) => specifier),
);
write('bin.js', "#!/usr/bin/env node\nimport './node_modules/@cubewalk/cli/dist/bin.js';\n", 0o755);
