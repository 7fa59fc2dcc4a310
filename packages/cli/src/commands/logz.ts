import { Command } from 'commander';
import { onTarget } from './action.js';
import { memoryOption, modelOptions, positiveNumber, integerFrom } from './options.js';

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
    .option(
      '--method <name>',
      'enumeration, elimination, annealed-importance or stepping-stones (default: what suits the model)',
    )
    .addOption(memoryOption())
    .option(
      '--runs <n>',
      'independent runs, which give the error (default: 12, or 48 anneals)',
      integerFrom(2),
    );
  return modelOptions(command)
    .addHelpText('after', EXAMPLES)
    .action(
      onTarget({
        call: (calls) => calls.logZModel,
        summary: () => import('../summaries/logz.js'),
        stops: true,
      }),
    );
}
