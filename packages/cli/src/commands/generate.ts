import { Command } from 'commander';
import { onTarget } from './action.js';
import { integerFrom, modelOptions, positiveNumber } from './options.js';

const EXAMPLES = `
The target is an ONNX denoiser, a module with denoise(), or a model of up to 12 spins, whose ideal
denoiser then serves.

Examples:
  cubewalk generate denoiser.onnx --draws 64 --out images.png
  cubewalk generate denoiser.onnx --from noisy.npy --flip-probability 0.1 --out clean.npy
  cubewalk generate denoiser.onnx --clamp 0=1,1=-1 --out inpainted.png`;

export function generateCommand(): Command {
  const command = new Command('generate')
    .description('draw from a denoiser, or denoise and inpaint with it')
    .optionsGroup('Generation:')
    .option(
      '--draws <n>',
      'draws (default: 64, or one for each of several in --from)',
      integerFrom(1),
    )
    .option('--steps <n>', 'calls of the denoiser for each draw (default: 64)', integerFrom(1))
    .option('--from <file>', 'start from the noisy states in an .npy file')
    .option('--flip-probability <p>', 'how noisy those are, up to 0.5', positiveNumber)
    .option('--out <file>', 'write the draws, as .npy, .csv or .png');
  return modelOptions(command)
    .addHelpText('after', EXAMPLES)
    .action(
      onTarget({
        call: (calls) => calls.generateFromModel,
        summary: () => import('../summaries/generate.js'),
        stops: true,
      }),
    );
}
