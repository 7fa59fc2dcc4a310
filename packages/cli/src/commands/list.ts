import { Command } from 'commander';
import { perform } from './action.js';
import { commonOptions, type CommonFlags } from './options.js';

const EXAMPLES = `
Examples:
  cubewalk list
  cubewalk list --plugin ./my-plugin.mjs --json`;

export function listCommand(): Command {
  return commonOptions(new Command('list'))
    .description('show the targets, scores, kernels and file formats')
    .addHelpText('after', EXAMPLES)
    .action(async (flags: CommonFlags) => {
      await perform(
        { call: (calls) => calls.listEntries, summary: () => import('../summaries/list.js') },
        flags,
      );
    });
}
