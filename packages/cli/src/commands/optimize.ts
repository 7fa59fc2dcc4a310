import { Command } from 'commander';
import { onTarget } from './action.js';
import { memoryOption, modelOptions, positiveNumber, integerFrom } from './options.js';

const EXAMPLES = `
Examples:
  cubewalk optimize graph.txt --time-limit 20 --out cut.csv
  cubewalk optimize problem.qubo --maximize --top 10 --json`;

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
    .option('--top <k>', 'list the k best distinct states (default: 1)', integerFrom(1))
    .option(
      '--chains <n>',
      'anneal so many chains side by side, and use no other method',
      integerFrom(1),
    )
    .option('--out <file>', 'write the best state with its labels, as CSV or .json');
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
