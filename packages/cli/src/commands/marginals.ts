import { Command } from 'commander';
import { onTarget } from './action.js';
import { memoryOption, modelOptions, positiveNumber } from './options.js';

const EXAMPLES = `
Examples:
  cubewalk marginals ising:rows=12,cols=12,J=0.4,h=0.05
  cubewalk marginals network.uai --evidence network.evid --out network.MAR`;

export function marginalsCommand(): Command {
  const command = new Command('marginals')
    .description("give each variable's probabilities: exact where that fits, and else by sampling")
    .optionsGroup('Method:')
    .option('--method <name>', 'auto (the default), exact or sampling')
    .option(
      '--time-limit <seconds>',
      'the most time to use (default: about half a minute)',
      positiveNumber,
    )
    .addOption(memoryOption())
    .option('--out <file>', 'write the marginals, as .csv or .MAR')
    .option('--report <file>', 'write plots of them to an .html file');
  return modelOptions(command)
    .addHelpText('after', EXAMPLES)
    .action(
      onTarget({
        call: (calls) => calls.marginalsOfModel,
        summary: () => import('../summaries/marginals.js'),
        stops: true,
      }),
    );
}
