// Every package's `build`, run in its folder: WebAssembly where it has any, then tsc, and then each
// entry is joined with all that it imports. Node loads a few large modules far sooner than many
// small ones. The small ones stay in dist/ for the tests, and are not published.
// The arguments name entries beyond those in package.json.
import { isAbsolute, resolve } from 'node:path';
import { build } from 'rolldown';
import { buildWasm } from './build-wasm.mjs';
import { manifestOf, run, tool } from './setup.mjs';

const manifest = manifestOf('.');
const entries = [
  ...Object.values(manifest.exports).map((entry) => entry.default),
  ...Object.values(manifest.bin ?? {}),
  ...process.argv.slice(2),
];

// `chunks` in package.json names modules that go into one file with all that they import, but for
// what an earlier chunk has taken.
const groups = Object.entries(manifest.chunks ?? {}).map(([name, paths], index, all) => ({
  name,
  test: (id) => paths.some((path) => resolve(path) === id),
  priority: all.length - index,
}));

await buildWasm();
run(tool('tsc'), ['--project', process.cwd()]);
await build({
  input: Object.fromEntries(
    entries.map((path) => [path.slice('./dist/'.length, -'.js'.length), path]),
  ),
  external: (id) => !id.startsWith('.') && !isAbsolute(id),
  platform: 'neutral',
  checks: { ineffectiveDynamicImport: false },
  // It would copy each WebAssembly module's text to where it is used.
  optimization: { inlineConst: false },
  output: {
    dir: 'dist',
    chunkFileNames: '[name]-[hash].chunk.js',
    comments: false,
    codeSplitting: { groups },
  },
});
