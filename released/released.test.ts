// Each folder here holds what one release offered and wrote. Nothing in it is ever edited.
import { sampleModel } from '@cubewalk/cli';
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { json } from '../test-support/cli.js';
import { scratchFolder } from '../test-support/files.js';
import { compile, project } from '../test-support/typescript.js';

const RELEASES = readdirSync(import.meta.dirname).filter((name) => !name.includes('.'));

/** For each name that a report exports, a line that compiles only if today's can stand in for it. */
function assertionsFor(declarations) {
  const exported = declarations.matchAll(
    /^export (?:declare )?(function|const|class|interface|type) (\w+)/gm,
  );
  return [...exported].flatMap(([, kind, name]) => {
    if (kind === 'function' || kind === 'const')
      return `now.${name} satisfies typeof then.${name};`;
    return [
      `(value: now.${name}): then.${name} => value;`,
      // A report leaves private members out, so no class can be made from one.
      ...(kind === 'class' ? [] : [`(value: then.${name}): now.${name} => value;`]),
    ];
  });
}

/** Repeats a stored run's request in a copy of its folder. */
async function resume(stored, name, { request }) {
  const folder = scratchFolder();
  cpSync(stored, folder, { recursive: true });
  const { target } = request;
  const notes = [];
  const result = await sampleModel(
    {
      ...request,
      target: target.includes(':') ? target : join(folder, target),
      checkpoint: join(folder, `${name}.checkpoint`),
      out: join(folder, 'now.csv'),
    },
    { onNote: (note) => notes.push(note) },
  );
  return { result, notes, folder };
}

/** A warning's first sentence is what it found. The advice after it may name a newer command. */
const findings = (json) =>
  JSON.parse(json, (key, value) =>
    key === 'warnings' ? value.map((text) => text.split('. ')[0]) : value,
  );

describe.each(RELEASES)('release %s', (release) => {
  const path = (...names) => join(import.meta.dirname, release, ...names);
  const read = (...names) => readFileSync(path(...names), 'utf8');

  test('every name of its API is there, with a type that serves as before', () => {
    const files = {};
    for (const report of readdirSync(path('api'))) {
      const name = report.replace('.api.md', '');
      const [, declarations] = /```ts\n([^]*)```/.exec(read('api', report));
      const assertions = assertionsFor(declarations);
      expect(assertions.length, report).toBeGreaterThan(1);
      // Old functions take today's class instances, as a program's would.
      const classes = [...declarations.matchAll(/^export class (\w+)[^]*?^\}/gm)];
      const specifier = `@cubewalk/${name.replace('-', '/')}`;
      files[`${name}-then.d.ts`] = classes.reduce(
        (text, [source, type]) =>
          `${text.replace(source, source.replace(`export class ${type}`, `export class Old${type}`))}
           import { ${type} } from '${specifier}';`,
        declarations,
      );
      files[`${name}.ts`] = [
        `import * as now from '${specifier}';`,
        `import * as then from './${name}-then.js';`,
        ...assertions.map((line) =>
          classes.reduce(
            (text, [, type]) => text.replace(`then.${type} `, `then.Old${type} `),
            line,
          ),
        ),
      ].join('\n');
    }
    const main = Object.keys(files)
      .filter((name) => !name.endsWith('.d.ts'))
      .map((name) => `import './${name.replace('.ts', '.js')}';`);
    const cwd = project({ ...files, 'main.ts': main.join('\n') });
    expect(compile(join(cwd, 'main.ts'))).toEqual([]);
  });

  test('a program written against it compiles under --strict, and prints what it did', () => {
    const cwd = project({ 'program.ts': read('program.ts') });
    expect(compile(join(cwd, 'program.ts'))).toEqual([]);
    const printed = execFileSync(process.execPath, ['program.js'], { cwd, encoding: 'utf8' });
    // A later release may add keys.
    expect(findings(printed)).toMatchObject(findings(read('program.json')));
  });

  const runs = Object.entries(JSON.parse(read('checkpoints', 'runs.json')));
  test.each(runs)('its interrupted run "%s" resumes, with the stored draws', async (name, run) => {
    const { result, notes, folder } = await resume(path('checkpoints'), name, run);
    expect(run.storedDraws).toBeGreaterThan(0);
    expect(notes).toEqual([expect.stringContaining(`at draw ${run.storedDraws}.`)]);
    expect(result).toMatchObject({
      complete: true,
      marginals: run.marginals,
      logProb: run.logProb,
    });
    expect(readFileSync(join(folder, 'now.csv'), 'utf8')).toBe(read('checkpoints', `${name}.csv`));
  });

  const tuning = Object.entries(JSON.parse(read('checkpoints', 'tuning', 'runs.json')));
  test.each(tuning)('its tuned run "%s" resumes with the kernel that it had', async (name, run) => {
    const { result, notes } = await resume(path('checkpoints', 'tuning'), name, run);
    const { kernel, warmup } = run.unbroken;
    expect(notes).toEqual([expect.stringContaining(`at draw ${run.storedDraws}.`)]);
    expect(result).toMatchObject({ complete: true, draws: run.request.draws, kernel, warmup });
    expect(result.eta).toBeGreaterThan(1);
    // Only a search for the η of DMAPS that was still under way ends by today's rule.
    if (run.storedDraws > 0 || kernel === 'dmala' || run.request.tempering)
      expect(result).toMatchObject(run.unbroken);
  });

  test('its finished run opens whole, and knows its seed', async () => {
    const cwd = scratchFolder();
    cpSync(path('checkpoints', 'finished.checkpoint'), join(cwd, 'run'));
    const { seed } = await json(
      'sample mixture:d=10,beta=0.2 --kernel dmala --chains 2 --draws 20 --checkpoint run --out x.csv',
      { cwd },
    );
    expect(seed).toBe('stored');
    expect(readFileSync(join(cwd, 'x.csv'), 'utf8')).toBe(read('checkpoints', 'finished.csv'));
  });
});
