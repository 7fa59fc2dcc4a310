import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const packages = fileURLToPath(new URL('packages', import.meta.url));

export default defineConfig({
  resolve: {
    alias: [{ find: /^@cubewalk\/(\w+)(.*)$/, replacement: `${packages}/$1/dist$2/index.js` }],
  },
  test: {
    include: [
      'packages/*/test/**/*.test.ts',
      'examples/test/*.test.ts',
      '{released,scripts}/*.test.ts',
    ],
    // Node itself loads the built packages: vitest's module wrapper slows hot loops severalfold.
    server: { deps: { external: [/packages\/\w+\/dist\//] } },
    // One more than the cores, since some tests mostly wait for a child process or a timeout.
    maxWorkers: availableParallelism() + 1,
    // Only a guard against hangs: no test asserts a speed.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
