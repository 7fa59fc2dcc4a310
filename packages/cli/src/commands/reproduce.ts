import { Command } from 'commander';
import type { ReproduceRequest } from '../reproduce/reproduce-paper.js';
import { stepSizes } from './analyze.js';
import { print } from '../terminal/print.js';
import { watched } from '../terminal/watch.js';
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
    .action(async ({ plugin, ...flags }: CommonFlags) => {
      const { reproducePaper } = await import('../reproduce/reproduce-paper.js');
      const { showReproduction } = await import('../reproduce/show.js');
      const request: ReproduceRequest = { ...flags, plugins: plugin };
      print(await watched((watch) => reproducePaper(request, watch)), showReproduction, flags.json);
    });
}
