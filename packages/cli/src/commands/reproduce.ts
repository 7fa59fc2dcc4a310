import { Command } from 'commander';
import { perform } from './action.js';
import { stepSizes } from './analyze.js';
import { commonOptions, redisOption, type CommonFlags } from './options.js';

const EXAMPLES = `
Examples:
  cubewalk reproduce --out paper
  cubewalk reproduce --eta 0.2,0.5,2 --json`;

export function reproduceCommand(): Command {
  const command = new Command('reproduce')
    .description("compute the paper's experiments exactly, and check its claims and theorems")
    .optionsGroup('Experiments:')
    .option('--out <folder>', 'write index.html, the figures as SVG and the numbers as CSV there')
    .option(
      '--eta <a,b>',
      'step sizes, or FROM:TO:COUNT log-spaced (default: 16 from 0.15 to 4)',
      stepSizes,
    )
    .addOption(redisOption());
  return commonOptions(command)
    .addHelpText('after', EXAMPLES)
    .action(async (flags: CommonFlags) => {
      await perform(
        {
          call: (calls) => calls.reproducePaper,
          summary: () => import('../summaries/reproduce.js'),
          stops: true,
        },
        flags,
      );
    });
}
