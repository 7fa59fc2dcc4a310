import { Command } from 'commander';
import { perform } from './action.js';
import { commonOptions, specList, type CommonFlags } from './options.js';

const EXAMPLES = `
It checks all that the plugins define, or the built-ins where no plugin is given. Name targets,
scores or kernels to check only those. The exit status is 1 where a check fails.

Examples:
  cubewalk check --plugin ./my-plugin.mjs
  cubewalk check --plugin cubewalk-plugin-dlmc --kernel dlmc:weight=barker --json
  cubewalk check --plugin ./my-plugin.mjs parity:d=7,beta=2
  cubewalk check ./my-target.mjs`;

export function checkCommand(): Command {
  const command = new Command('check')
    .description("test that a plugin's targets, scores and kernels do what they declare")
    .argument(
      '[targets...]',
      'name:key=value,…, a model file, or a JavaScript or TypeScript module',
    )
    .optionsGroup('What to check:')
    .option('--score <a,b>', 'scores, which may carry parameters', specList)
    .option('--kernel <a,b>', 'kernels, which may carry parameters', specList)
    .option('--vartype <type>', 'the values of the variables, where a model file is silent');
  return commonOptions(command)
    .addHelpText('after', EXAMPLES)
    .action(async (targets: string[], flags: CommonFlags) => {
      const seed = flags.seed ?? (await import('@cubewalk/core/internal')).freshSeed();
      const { passed } = await perform(
        { call: (calls) => calls.checkPlugins, summary: () => import('../summaries/check.js') },
        { ...flags, targets, seed },
      );
      if (!passed) process.exitCode = 1;
    });
}
