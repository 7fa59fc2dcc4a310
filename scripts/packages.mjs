import { basename, join } from 'node:path';
import { manifestOf, packageFolders } from './setup.mjs';

/** The command and all that it depends on: every package but the optional ones. */
export function requiredFolders() {
  const manifests = packageFolders().map(manifestOf);
  const names = new Set(['@cubewalk/cli']);
  for (const name of names) {
    const { dependencies = {} } = manifests.find((manifest) => manifest.name === name) ?? {};
    for (const dependency of Object.keys(dependencies)) names.add(dependency);
  }
  return packageFolders().filter((folder) => names.has(manifestOf(folder).name));
}

/** What a package's exports map offers. The entries under `internal` are for its sibling packages. */
export function entriesOf(folder) {
  const manifest = manifestOf(folder);
  return Object.entries(manifest.exports).map(([subpath, { types }]) => ({
    name: basename(folder) + subpath.slice(1),
    specifier: manifest.name + subpath.slice(1),
    types: join(folder, types),
    isPublic: !subpath.startsWith('./internal'),
  }));
}
