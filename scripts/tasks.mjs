// Sets the checkout up, then runs a root script's task. It imports only Node's own modules, since
// on a fresh clone nothing else is there.
import { join } from 'node:path';
import { root, run, setUp, tool } from './setup.mjs';

const FIRST_SAMPLE = ['sample', 'ising:rows=16,cols=16,J=0.3,h=0.05', '--seed', '1'];
const callerFolder = process.env.INIT_CWD ?? process.cwd();

/** Runs a script in this process, so that signals and the exit status are its own. */
async function enter(script, args) {
  process.chdir(callerFolder);
  process.argv = [process.argv[0], join(root, script), ...args];
  await import(new URL(`../${script}`, import.meta.url));
}

const tasks = {
  build() {},
  prepare: () => import('./bundle.mjs'),
  api: (args) => enter('scripts/checks/api.mjs', args),
  start: (args) => enter('packages/cli/dist/bin.js', args.length > 0 ? args : FIRST_SAMPLE),
  bench: (args) => enter('bench/run.mjs', args),
  playground(args) {
    const folder = 'examples/playground';
    run(join(root, folder, 'node_modules', '.bin', 'vite'), [folder, ...args]);
  },
  test: (args) => run(tool('vitest'), ['run', ...(args.length > 0 ? args : ['--project=quick'])]),
  format: () => run(tool('prettier'), ['--write', '--log-level=warn', '.']),
  lint() {
    run(tool('prettier'), ['--check', '.']);
    run(tool('eslint'), ['--max-warnings=0', '.']);
    run(tool('turbo'), ['run', 'typecheck']);
    run(tool('depcruise'), ['packages']);
  },
  verify(checks) {
    for (const check of checks.length > 0
      ? checks
      : ['api', 'packages', 'boundaries', 'docs', 'install']) {
      run(process.execPath, [`scripts/checks/${check}.mjs`]);
    }
  },
};

const [task, ...args] = process.argv.slice(2);
// The install that setUp starts fires `prepare` too.
if (!process.env.CUBEWALK_INSTALLING) {
  setUp();
  await tasks[task](args);
}
