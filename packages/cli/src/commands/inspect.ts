import { Command } from 'commander';
import type { ModelRequest } from '../model/open-model.js';
import { print } from '../terminal/print.js';
import { modelOptions, requestOf, type CommonFlags } from './options.js';

const EXAMPLES = `
Examples:
  cubewalk inspect graph.txt
  cubewalk inspect couplings.csv --vartype spin --maximize
  cubewalk inspect network.uai --clamp 3=1,6=0 --json`;

export function inspectCommand(): Command {
  return modelOptions(new Command('inspect'))
    .description('show how a model is read, and the exact log Z and marginals of a small one')
    .addHelpText('after', EXAMPLES)
    .action(async (target: string, flags: CommonFlags) => {
      const { inspectModel } = await import('../inspect/inspect-model.js');
      const { showInspection } = await import('../inspect/show.js');
      print(await inspectModel(requestOf<ModelRequest>(target, flags)), showInspection, flags.json);
    });
}
