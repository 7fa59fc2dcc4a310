// Installs and builds, each only when its inputs have changed. All output goes to stderr, which
// leaves stdout to the command that follows.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
export const tool = (name) => join(root, 'node_modules', '.bin', name);
export const manifestOf = (folder) =>
  JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

const TO_STDERR = { stdio: ['ignore', 2, 2] };

/** Runs a command, and ends this process where it fails. */
export function run(command, args, { stdio = 'inherit', cwd = root, env = {} } = {}) {
  const shell = process.platform === 'win32';
  const { status, error } = spawnSync(shell ? `"${command}"` : command, args, {
    cwd,
    stdio,
    shell,
    env: {
      ...process.env,
      PATH: tool('') + delimiter + process.env.PATH,
      TURBO_TELEMETRY_DISABLED: '1',
      // `npm -s` would otherwise silence the errors of the install too.
      npm_config_loglevel: 'warn',
      ...env,
    },
  });
  if (error) console.error(`Cannot run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

function whenChanged(name, fingerprint, action) {
  const stamp = join(root, 'node_modules', `.cubewalk-${name}`);
  const digest = () => createHash('sha256').update(fingerprint()).digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest()) return;
  action();
  writeFileSync(stamp, digest());
}

export function packageFolders() {
  return readdirSync(join(root, 'packages')).map((name) => join(root, 'packages', name));
}

function modificationTimes(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return `${path} ${stats?.mtimeMs}`;
  return readdirSync(path)
    .map((name) => modificationTimes(join(path, name)))
    .join('\n');
}

function buildFingerprint() {
  const parts = ['src', 'package.json', 'tsconfig.json', 'dist/index.js'];
  return [
    ...['pnpm-lock.yaml', 'tsconfig.base.json', 'scripts'].map((path) => join(root, path)),
    ...packageFolders().flatMap((folder) => parts.map((part) => join(folder, part))),
  ]
    .map(modificationTimes)
    .join('\n');
}

function install() {
  const { packageManager } = manifestOf(root);
  const flags = ['--frozen-lockfile', '--config.confirmModulesPurge=false'];
  console.error('Installing dependencies…');
  run('npx', ['--yes', packageManager, 'install', ...flags], {
    ...TO_STDERR,
    env: { CUBEWALK_INSTALLING: '1' },
  });
}

function build() {
  console.error('Building…');
  // tsc leaves the output of a deleted source behind; turbo restores what is unchanged.
  for (const folder of packageFolders()) {
    rmSync(join(folder, 'dist'), { recursive: true, force: true });
  }
  run(tool('turbo'), ['run', 'build'], TO_STDERR);
}

export function setUp() {
  whenChanged('installed', () => readFileSync(join(root, 'pnpm-lock.yaml')), install);
  whenChanged('built', buildFingerprint, build);
}
