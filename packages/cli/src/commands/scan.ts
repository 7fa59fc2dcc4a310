import { Command } from 'commander';
import { onTarget } from './action.js';
import {
  integerFrom,
  modelOptions,
  observeOption,
  positiveNumber,
  rangeOf,
  redisOption,
} from './options.js';

const EXAMPLES = `
Examples:
  cubewalk scan ising:rows=32,cols=32,J=1,periodic=true --temperature 1.8:3:13 --report scan.html
  cubewalk scan potts:rows=24,cols=24,q=3,J=1 --temperature 0.9,1,1.1 --out curves.csv
  cubewalk scan sk:d=100 --temperature 0.5:2:7 --observe ./observables.mjs --time-limit 60`;

/** Reads a list of numbers, and of evenly spaced ranges `FROM:TO:COUNT`. */
function temperatures(text: string, earlier: number[] = []): number[] {
  const read = (item: string): number[] =>
    item.includes(':')
      ? rangeOf(item, (from, to, share) => from + share * (to - from))
      : [positiveNumber(item)];
  return [...earlier, ...text.split(',').flatMap(read)];
}

export function scanCommand(): Command {
  const command = new Command('scan')
    .description('give energy, specific heat, magnetisation and more against temperature')
    .optionsGroup('Scan:')
    .requiredOption(
      '--temperature <a,b>',
      'temperatures, or FROM:TO:COUNT evenly spaced',
      temperatures,
    )
    .addOption(observeOption())
    .option('--method <name>', 'auto (the default), exact, clusters, langevin, sweeps or tempering')
    .option(
      '--time-limit <seconds>',
      'the time to use (default: up to 20, and less once the errors are under 0.5%)',
      positiveNumber,
    )
    .option(
      '--draws <n>',
      'of each chain at each temperature, for a result that the seed fixes',
      integerFrom(1),
    )
    .option('--chains <n>', 'default: 4 to 16, or enough for all threads', integerFrom(1))
    .option('--out <file>', 'write the results to a .csv file')
    .option('--report <file>', 'write plots of them to an .html file')
    .addOption(redisOption());
  return modelOptions(command)
    .addHelpText('after', EXAMPLES)
    .action(
      onTarget({
        call: (calls) => calls.scanModel,
        summary: () => import('../summaries/scan.js'),
        stops: true,
      }),
    );
}
