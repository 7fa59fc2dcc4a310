import { Command } from 'commander';
import { onTarget } from './action.js';
import { modelOptions, positiveNumber, specList, integerFrom } from './options.js';

const EXAMPLES = `
The kernels run one after the other, on one thread unless --threads is given.

Examples:
  cubewalk compare ising:rows=16,cols=16,J=0.3
  cubewalk compare ./my-target.mjs --kernel gibbs-sweep,gwg,dmala,dmaps --time-limit 20`;

export function compareCommand(): Command {
  const command = new Command('compare')
    .description('race kernels on a model for equal time, and rank them by effective draws')
    .optionsGroup('Race:')
    .option('--kernel <a,b>', 'default: all that can run on the model', specList)
    .option('--score <a,b>', 'default: glauber, or stein where that is far cheaper', specList)
    .option(
      '--eta <x>',
      "for kernels that cannot tune their step size (default: their adjusted form's)",
      positiveNumber,
    )
    .option('--chains <n>', 'default: 4', integerFrom(1))
    .option('--time-limit <seconds>', 'of the whole race (default: 2 per kernel)', positiveNumber)
    .option('--report <file>', 'write plots of the ranking to an .html file');
  return modelOptions(command)
    .addHelpText('after', EXAMPLES)
    .action(
      onTarget({
        call: (calls) => calls.compareKernels,
        summary: () => import('../summaries/compare.js'),
        stops: true,
      }),
    );
}
