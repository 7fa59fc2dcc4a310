import { Command } from 'commander';
import { onTarget } from './action.js';
import { modelOptions } from './options.js';

const EXAMPLES = `
Examples:
  cubewalk inspect graph.txt
  cubewalk inspect couplings.csv --vartype spin --maximize
  cubewalk inspect adjacency.npz --problem independent-set
  cubewalk inspect network.uai --clamp 3=1,6=0 --json`;

export function inspectCommand(): Command {
  return modelOptions(new Command('inspect'))
    .description('show how a model is read, and the exact log Z and marginals of a small one')
    .addHelpText('after', EXAMPLES)
    .action(
      onTarget({
        call: (calls) => calls.inspectModel,
        summary: () => import('../summaries/inspect.js'),
      }),
    );
}
