import { Command } from 'commander';
import { onTarget } from './action.js';
import {
  modelOptions,
  observeOption,
  positiveNumber,
  redisOption,
  integerFrom,
} from './options.js';

const EXAMPLES = `
Examples:
  cubewalk sample ising:rows=16,cols=16,J=0.3,h=0.05 --report report.html
  cubewalk sample graph.txt --temperature 2 --chains 16 --out draws.npy
  cubewalk sample network.uai --evidence network.evid --time-limit 10 --json
  cubewalk sample asia.bif --clamp smoke=yes
  cubewalk sample curie-weiss:d=64,beta=0.1 --tempering
  cubewalk sample mixture:d=8,beta=0.3 --kernel dups --score stein --eta 0.5
  cubewalk sample ./my-target.mjs --draws 1e6 --checkpoint run.checkpoint`;

export function sampleCommand(): Command {
  const command = new Command('sample')
    .description('estimate marginals with error bars, and write draws')
    .optionsGroup('Sampling:')
    .option(
      '--kernel <name>',
      'default: gibbs-sweep, or dmala for a target with a gradient but no cheap updates',
    )
    .option('--score <name>', 'default: glauber, or stein where that is far cheaper')
    .option('--eta <x|auto>', 'the step size (default: auto, for an adjusted kernel)', (text) =>
      text === 'auto' ? text : positiveNumber(text),
    )
    .option('--tempering', 'cross barriers by parallel tempering, on a ladder that tunes itself')
    .option('--chains <n>', 'default: 4', integerFrom(1))
    .option('--draws <n>', 'draws of each chain (default: 1000)', integerFrom(1))
    .option(
      '--thin <steps>',
      'steps from one draw to the next (default: 1, or tuned with --tempering)',
      integerFrom(1),
    )
    .option('--warmup <steps>', 'default: as many as the first 1000 draws take', integerFrom(0))
    .option('--init <start>', 'spread (the default), random, up, down, or a file of states')
    .option(
      '--time-limit <seconds>',
      'cuts --draws short; without --draws, the time to use',
      positiveNumber,
    )
    .addOption(observeOption())
    .option('--checkpoint <file>', 'save progress there, and resume from it')
    .option('--out <file>', 'write the draws to a .npy, .csv or .npz file')
    .option('--report <file>', 'write plots of the run to an .html file')
    .addOption(redisOption());
  return modelOptions(command)
    .addHelpText('after', EXAMPLES)
    .action(
      onTarget({
        call: (calls) => calls.sampleModel,
        summary: () => import('../summaries/sample.js'),
        stops: true,
      }),
    );
}
