import { Command } from 'commander';
import type { LogZRequest } from '../logz/log-z-model.js';
import { print } from '../terminal/print.js';
import { watched } from '../terminal/watch.js';
import {
  modelOptions,
  positiveNumber,
  requestOf,
  integerFrom,
  type CommonFlags,
} from './options.js';

const EXAMPLES = `
Examples:
  cubewalk logz ising:rows=16,cols=16,J=0.44,periodic=true
  cubewalk logz network.uai --evidence network.evid --time-limit 20`;

export function logZCommand(): Command {
  const command = new Command('logz')
    .description('compute or estimate log Z, the log of the sum of p over all states')
    .optionsGroup('Estimation:')
    .option(
      '--time-limit <seconds>',
      'the time to use (default: a fixed amount of work, some seconds)',
      positiveNumber,
    )
    .option('--method <name>', 'enumeration (the default up to 20 variables) or stepping-stones')
    .option('--runs <n>', 'independent runs, which give the error (default: 12)', integerFrom(2));
  return modelOptions(command)
    .addHelpText('after', EXAMPLES)
    .action(async (target: string, flags: CommonFlags) => {
      const [{ logZModel }, { showLogZ }] = await Promise.all([
        import('../logz/log-z-model.js'),
        import('../logz/show.js'),
      ]);
      const request = requestOf<LogZRequest>(target, flags);
      print(await watched((watch) => logZModel(request, watch)), showLogZ, flags.json);
    });
}
