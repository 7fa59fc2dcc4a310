#!/usr/bin/env node
import { followLauncher, needsRelaunch, relaunch } from './relaunch.js';

if (!(needsRelaunch() && (await relaunch()))) {
  followLauncher();
  // Only now, since loading it can use up a limited address space.
  const { main } = await import('./program.js');
  process.exitCode = await main(process.argv);
  // Fires only where a user's module has left a timer or a socket open, which must not hold us.
  setTimeout(
    () => process.stdout.write('', () => process.stderr.write('', () => process.exit())),
    200,
  ).unref();
}
