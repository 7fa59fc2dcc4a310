import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cubewalk, json } from '../../../test-support/cli.js';
import { scratchFolder } from '../../../test-support/files.js';

test('threads that are asked for take steps, also in a short run', async () => {
  const cwd = scratchFolder();
  writeFileSync(
    join(cwd, 'where.mjs'),
    `import { writeSync } from 'node:fs';
    let calls = 0;
    export default { dimension: 3, logProb() { if (++calls === 500) writeSync(2, 'busy\\n'); return 0; } };`,
  );
  const { stderr } = await cubewalk('sample where.mjs --chains 3 --threads 3', { cwd });
  expect(stderr.match(/busy/g)).toHaveLength(3);
});

test('a time limit ends a run on threads in the middle of a step that never ends', async () => {
  const cwd = scratchFolder();
  writeFileSync(
    join(cwd, 'stuck.mjs'),
    `let calls = 0;
    export default { dimension: 1000, logProb() { while (++calls > 200); return 0; } };`,
  );
  const run = await json('sample stuck.mjs --threads 2 --draws 10 --time-limit 0.5', { cwd });
  expect(run).toMatchObject({ complete: false, draws: 0 });
});
