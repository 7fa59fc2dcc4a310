import { Command } from 'commander';
import { print } from '../terminal/print.js';
import { watched } from '../terminal/watch.js';
import { commonOptions, specList, type CommonFlags } from './options.js';

const EXAMPLES = `
It checks all that the plugins define, or the built-ins where no plugin is given. Name targets,
scores or kernels to check only those. The exit status is 1 where a check fails.

Examples:
  cubewalk check --plugin ./my-plugin.mjs
  cubewalk check --plugin cubewalk-plugin-dlmc --kernel dlmc:weight=barker --json
  cubewalk check --plugin ./my-plugin.mjs parity:d=7,beta=2
  cubewalk check ./my-target.mjs`;

interface CheckFlags extends CommonFlags {
  readonly score?: string[];
  readonly kernel?: string[];
}

export function checkCommand(): Command {
  const command = new Command('check')
    .description("test that a plugin's targets, scores and kernels do what they declare")
    .argument('[targets...]', 'name:key=value,…, a model file, or a .js or .mjs module')
    .optionsGroup('What to check:')
    .option('--score <a,b>', 'scores, which may carry parameters', specList)
    .option('--kernel <a,b>', 'kernels, which may carry parameters', specList);
  return commonOptions(command)
    .addHelpText('after', EXAMPLES)
    .action(async (targets: string[], { plugin, json, seed, score, kernel }: CheckFlags) => {
      const [{ checkPlugins }, { showChecks }, { freshSeed }] = await Promise.all([
        import('../check/check-plugins.js'),
        import('../check/show.js'),
        import('@cubewalk/core/internal'),
      ]);
      const request = { plugins: plugin, targets, score, kernel, seed: seed ?? freshSeed() };
      const result = await watched(({ onProgress }) => checkPlugins(request, { onProgress }));
      print(result, showChecks, json);
      if (!result.passed) process.exitCode = 1;
    });
}
