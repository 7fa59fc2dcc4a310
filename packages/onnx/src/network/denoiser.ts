// A network from a noisy state and its noise level to the logits of the clean state, as a model.
import { denoiserModel, InputError, showState, type Denoise } from '@cubewalk/core';
import type { OnnxModel } from '../format/model.js';
import { ELEMENT } from '../format/schema.js';
import { batchNote, openForBatches } from './batches.js';
import { encodingOf, requireUsable } from './encoding.js';
import { exampleInputs } from './examples.js';
import { rowSize, showShape } from './network.js';
import type { NetworkOptions, NetworkReading } from './reading.js';

/** It flips one spin in 400, so that logits lie near ±6. */
const LITTLE_NOISE = 3;
const NO_LOGITS =
  `stays within ±1 at α = ${LITTLE_NOISE}, as probabilities or means do. It must hold logits, or the ` +
  'draws are wrong: export the network without its last sigmoid or tanh.';

export async function readDenoiser(
  model: OnnxModel,
  { vartype = 'spin', maximize, output }: NetworkOptions,
): Promise<NetworkReading> {
  const { inputs, outputs } = model;
  for (const port of inputs) requireUsable(port, 1);
  const ofAlpha = inputs.findLastIndex((port) => rowSize(port) === 1);
  if (
    ofAlpha < 0 ||
    ([ELEMENT.int32, ELEMENT.int64] as number[]).includes(inputs[ofAlpha].element)
  ) {
    const shapes = inputs.map(({ name, shape }) => `"${name}" ${showShape(shape)}`).join(' and ');
    throw new InputError(
      `Its inputs are ${shapes}. An energy has one input, and a denoiser's second is α, a real ` +
        'number of shape (batch, 1).',
    );
  }
  if (vartype === 'categorical' || maximize || output !== undefined) {
    const stray = maximize
      ? '--maximize'
      : output === undefined
        ? '--vartype categorical'
        : '"output"';
    throw new InputError(`${stray} is for an energy, but this is a denoiser. Leave it out.`);
  }
  const encoding = encodingOf(inputs[1 - ofAlpha], vartype);
  const { traits, summary, write } = encoding;
  const examples = exampleInputs(encoding).map((noisy, k) =>
    [noisy, noisy].with(ofAlpha, Float64Array.of(0.25 * (k + 1))),
  );
  const network = await openForBatches(model, outputs[0], examples);
  if (network.sizes[0] !== traits.dimension) {
    throw new InputError(
      `With two inputs it is taken as a denoiser, which gives a logit for each of its ${traits.dimension} ` +
        `variables, but its output "${outputs[0]}" has ${network.sizes[0]} for each state.`,
    );
  }

  const isSquashed = network
    .evaluate(examples.map((row) => row.with(ofAlpha, Float64Array.of(LITTLE_NOISE))))
    .every(([logits]) => logits.every((logit) => Math.abs(logit) <= 1));

  const denoise: Denoise = (noisy, alpha, logits) =>
    network.run(
      noisy.length,
      (input, row, data, at) =>
        input === ofAlpha ? (data[at] = alpha) : write(noisy[row], data, at),
      (_output, row, data, at) => {
        const out = logits[row];
        for (let i = 0; i < traits.dimension; i++) {
          if (!Number.isNaN((out[i] = data[at + i]))) continue;
          throw new InputError(
            `The network's output "${outputs[0]}" is NaN at α = ${alpha} and state ` +
              `${showState(noisy[row], traits)}. It must give logits at every noise level from α = 0.`,
          );
        }
      },
    );
  return {
    target: denoiserModel({ ...traits, denoise }),
    description: [
      `a denoiser of ${summary}`,
      `"${outputs[0]}" holds the logits of the value 1`,
      ...batchNote(network),
    ].join('; '),
    warnings: [
      ...outputs.slice(1).map((name) => `The output "${name}" was not used.`),
      ...(isSquashed ? [`The output "${outputs[0]}" ${NO_LOGITS}`] : []),
    ],
  };
}
