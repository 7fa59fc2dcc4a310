import { Command } from 'commander';
import type { OptimizeRequest } from '../optimize/optimize-model.js';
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
    .option('--chains <n>', 'chains annealed side by side (default: by the model)', integerFrom(1))
    .option('--out <file>', 'write the state with its labels, as CSV or .json');
  return modelOptions(command)
    .addHelpText('after', EXAMPLES)
    .action(async (target: string, flags: CommonFlags) => {
      const [{ optimizeModel }, { showOptimum }] = await Promise.all([
        import('../optimize/optimize-model.js'),
        import('../optimize/show.js'),
      ]);
      const request = requestOf<OptimizeRequest>(target, flags);
      print(await watched((watch) => optimizeModel(request, watch)), showOptimum, flags.json);
    });
}
