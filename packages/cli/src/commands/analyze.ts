import { Command } from 'commander';
import { onTarget } from './action.js';
import { modelOptions, positiveNumber, rangeOf, specList, redisOption } from './options.js';

const EXAMPLES = `
Any target works up to 4096 states (12 spins), and an exchangeable one up to 1000 spins.

Examples:
  cubewalk analyze ising:rows=3,cols=3,J=0.5
  cubewalk analyze mixture:d=8,beta=2 --kernel dula,dups --score stein,gibbs --eta 0.2:2:7
  cubewalk analyze bits:d=4,beta=0 --kernel dups --eta 0.3 --bounds
  cubewalk analyze curie-weiss:d=200,beta=0.004 --kernel gibbs,dups --out results.csv
  cubewalk analyze graph.txt --score stein,gibbs --eta none,0.2:3:12 --report report.html`;

/** Reads a list of numbers, of log-spaced ranges `FROM:TO:COUNT`, and of `none`. */
export function stepSizes(text: string, earlier: (number | null)[] = []): (number | null)[] {
  const read = (item: string): (number | null)[] =>
    item.trim() === 'none' ? [null] : item.includes(':') ? logSpaced(item) : [positiveNumber(item)];
  return [...earlier, ...text.split(',').flatMap(read)];
}

function logSpaced(range: string): number[] {
  return rangeOf(range, (from, to, share) => from ** (1 - share) * to ** share);
}

export function analyzeCommand(): Command {
  const command = new Command('analyze')
    .description('compute the exact mixing rate and bias of kernels on a small model')
    .optionsGroup('Analysis:')
    .option('--kernel <a,b>', 'default: gibbs, dula, dmala, dups, dmaps', specList)
    .option('--score <a,b>', 'default: glauber, or stein where sample would take it', specList)
    .option(
      '--eta <a,b>',
      'step sizes, or FROM:TO:COUNT log-spaced; "none" gives plain gibbs (default: 0.5, and none for gibbs)',
      stepSizes,
    )
    .option('--contraction', 'also compute the Wasserstein contraction coefficient')
    .option('--bounds', "also check the paper's bounds against the exact values")
    .option('--out <file>', 'write the results to a .csv file')
    .option('--report <file>', 'write plots of them to an .html file')
    .addOption(redisOption());
  return modelOptions(command)
    .addHelpText('after', EXAMPLES)
    .action(
      onTarget({
        call: (calls) => calls.analyzeModel,
        summary: () => import('../summaries/analyze.js'),
      }),
    );
}
