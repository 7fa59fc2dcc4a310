import { Command } from 'commander';
import { onTarget } from './action.js';
import { memoryOption, modelOptions, positiveNumber, integerFrom } from './options.js';

const EXAMPLES = `
Examples:
  cubewalk optimize graph.txt --time-limit 20 --out cut.csv
  cubewalk optimize problem.qubo --maximize --json`;

export function optimizeCommand(): Command {
  const command = new Command('optimize')
    .description('find the best state: the largest cut, the lowest energy, the highest p')
    .optionsGroup('Search:')
    .option(
      '--time-limit <seconds>',
      'the time to use (default: a fixed amount of work, some seconds)',
      positiveNumber,
    )
    .option(
      '--method <name>',
      'enumeration, elimination or annealing (default: the first that fits)',
    )
    .addOption(memoryOption())
    .option('--chains <n>', 'chains annealed side by side (default: by the model)', integerFrom(1))
    .option('--out <file>', 'write the state with its labels, as CSV or .json');
  return modelOptions(command)
    .addHelpText('after', EXAMPLES)
    .action(
      onTarget({
        call: (calls) => calls.optimizeModel,
        summary: () => import('../summaries/optimize.js'),
        stops: true,
      }),
    );
}
