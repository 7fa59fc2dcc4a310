import { Command } from 'commander';
import { print } from '../terminal/print.js';
import { commonOptions, type CommonFlags } from './options.js';

const EXAMPLES = `
Examples:
  cubewalk list
  cubewalk list --plugin ./my-plugin.mjs --json`;

export function listCommand(): Command {
  return commonOptions(new Command('list'))
    .description('show the targets, scores, kernels and file formats')
    .addHelpText('after', EXAMPLES)
    .action(async ({ plugin, json }: CommonFlags) => {
      const { listEntries } = await import('../list/list-entries.js');
      const { showListing } = await import('../list/show.js');
      print(await listEntries({ plugins: plugin }), showListing, json);
    });
}
