import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { logProbTable } from '@cubewalk/core';
import { build } from 'rolldown';
import { expect, test } from 'vitest';
import { openBrowser, openPage } from '../../../test-support/browser.js';
import { scratchFolder } from '../../../test-support/files.js';
import { fixture } from './graph.js';
import { readAsync } from './support.js';

const built = (name) =>
  JSON.stringify(fileURLToPath(new URL(`../../${name}/dist/index.js`, import.meta.url)));

test('a browser reads every container as Node does', async (context) => {
  const browser = await openBrowser(context);
  const input = join(scratchFolder(), 'entry.js');
  writeFileSync(
    input,
    `import { logProbTable, Registry } from ${built('core')};
    import { readModelAsync, targetsPlugin } from ${built('targets')};
    globalThis.cuts = async (bytes) => {
      const options = { registry: new Registry([targetsPlugin]), problem: 'maxcut' };
      const { target } = await readModelAsync({ name: 'graph', bytes: Uint8Array.from(bytes) }, options);
      return [...logProbTable(target)];
    };`,
  );
  const { output } = await build({
    input,
    platform: 'browser',
    write: false,
    output: { format: 'iife' },
  });
  const { page, errors } = await openPage(browser, 'about:blank');
  await page.addScriptTag({ content: output[0].code });
  for (const name of ['w-pandas.csv.xz', 'w-networkx.edgelist.bz2', 'w-scipy-csr.npz']) {
    const { target } = await readAsync(fixture(name), { problem: 'maxcut' });
    const cuts = await page.evaluate((bytes) => globalThis.cuts(bytes), [...fixture(name)]);
    expect(cuts).toEqual([...logProbTable(target)]);
  }
  expect(errors).toEqual([]);
});
