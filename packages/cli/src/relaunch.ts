// Under `ulimit -v`, V8 cannot reserve the 10 GiB of guard pages that it puts around each WebAssembly
// memory. A flag has it check bounds instead, but only a new process can be given that flag.
import { existsSync, readdirSync, readFileSync } from 'node:fs';

const FLAG = '--disable-wasm-trap-handler';
const HANDED_ON = ['SIGINT', 'SIGTERM'] as const;
const WATCH_MILLISECONDS = 100;

export function needsRelaunch(): boolean {
  return (
    isAddressSpaceLimited() &&
    process.allowedNodeEnvironmentFlags.has(FLAG) &&
    !`${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS}`.includes(FLAG)
  );
}

function isAddressSpaceLimited(): boolean {
  try {
    return /^Max address space\s+\d/m.test(readFileSync('/proc/self/limits', 'latin1'));
  } catch {
    return false;
  }
}

/** Runs the same command with the flag, and ends as it does. False where it could not be started. */
export async function relaunch(): Promise<boolean> {
  const { spawn } = await import('node:child_process');
  const child = spawn(process.execPath, [...process.execArgv, FLAG, ...process.argv.slice(1)], {
    stdio: openDescriptors(),
    env: { ...process.env, CUBEWALK_LAUNCHER_PID: String(process.pid) },
  });
  const handOn = (signal: NodeJS.Signals): void => void child.kill(signal);
  for (const signal of HANDED_ON) process.on(signal, handOn);
  const end = await new Promise<number | string | null>((resolve) => {
    child.on('error', () => resolve(null)).on('exit', (code, signal) => resolve(signal ?? code));
  });
  for (const signal of HANDED_ON) process.off(signal, handOn);
  if (end === null) return false;
  process.exitCode = typeof end === 'number' ? end : 1;
  if (typeof end === 'string') process.kill(process.pid, end);
  return true;
}

/** All of them, since an argument may name one, as the shell's <(…) does. */
function openDescriptors(): (number | 'ignore')[] {
  const highest = Math.max(...readdirSync('/proc/self/fd').map(Number));
  return Array.from({ length: highest + 1 }, (_, descriptor) =>
    existsSync(`/proc/self/fd/${descriptor}`) ? descriptor : 'ignore',
  );
}

/** Whatever kills the launcher, `kill -9` included, is meant for the process that does the work. */
export function followLauncher(): void {
  const launcher = process.env.CUBEWALK_LAUNCHER_PID;
  if (launcher === undefined) return;
  delete process.env.CUBEWALK_LAUNCHER_PID;
  setInterval(() => {
    if (process.ppid !== Number(launcher)) process.kill(process.pid, 'SIGKILL');
  }, WATCH_MILLISECONDS).unref();
}
