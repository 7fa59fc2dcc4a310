import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const packages = fileURLToPath(new URL('packages', import.meta.url));

const ALL = [
  'packages/*/test/**/*.test.ts',
  'examples/test/*.test.ts',
  '{released,scripts}/*.test.ts',
];
/** Left out of a plain `npm test`, to keep that to a few minutes. */
const SLOW = [
  'packages/cli/test/{categorical,check,cluster,library,long-runs,long-run-safety,reproduce}.test.ts',
  'packages/cluster/test/queue.test.ts',
  'packages/inference/test/{learned,scan}.test.ts',
  'packages/kernels/test/batches.test.ts',
  'packages/onnx/test/networks.test.ts',
  'packages/targets/test/mutation.test.ts',
  'examples/test/scripts.test.ts',
];

export default defineConfig({
  resolve: {
    alias: [{ find: /^@cubewalk\/(\w+)(.*)$/, replacement: `${packages}/$1/dist$2/index.js` }],
  },
  test: {
    projects: [
      { extends: true, test: { name: 'quick', include: ALL, exclude: SLOW } },
      { extends: true, test: { name: 'slow', include: SLOW } },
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
