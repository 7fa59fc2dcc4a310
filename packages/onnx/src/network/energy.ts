// A network with one number for each state, as a target.
import {
  batched,
  defineTarget,
  InputError,
  showState,
  type Spins,
  type Target,
} from '@cubewalk/core';
import type { OnnxModel } from '../format/model.js';
import { withGradient } from '../gradient/backward.js';
import { batchNote, openForBatches } from './batches.js';
import { checkGradient } from './check-gradient.js';
import { encodingOf, requireUsable, type Encoding } from './encoding.js';
import { exampleInputs } from './examples.js';
import { Network, rowSize, type Row } from './network.js';
import type { NetworkOptions, NetworkReading } from './reading.js';

/** Where the energy is: one entry of one output. */
interface Place {
  readonly output: string;
  readonly column: number;
}

export async function readEnergy(
  model: OnnxModel,
  { vartype, maximize = false, output: column }: NetworkOptions,
): Promise<NetworkReading> {
  requireUsable(model.inputs[0], 2);
  // What the file is comes before what its input holds, and every type has zeros and ones.
  const encoding = encodingOf(model.inputs[0], vartype ?? 'binary');
  const examples = exampleInputs(encoding).map((input) => [input]);
  const { place, ownGradient, unused } = await findOutputs(model, examples[0], column);
  if (!vartype) {
    throw new InputError(
      'The network does not say what its input holds. Add --vartype binary for 0 and 1, ' +
        'spin for −1 and +1, or categorical for one-hot values along the last axis.',
    );
  }
  const values = await openForBatches(model, place.output, examples);
  const sign = maximize ? 1 : -1;
  const terms = { ...place, scale: sign * encoding.slope, low: encoding.low, examples };
  const { network, rest, source, warnings } = await findGradient(values.model, terms, ownGradient);
  const named = `"${place.output}"${column === undefined ? '' : `[${column}]`}`;
  return {
    target: energyTarget({ values, withGradients: network, rest }, place, encoding, sign),
    description: [
      `a network of ${encoding.summary}`,
      `log p = ${maximize ? '+' : '−'}output ${named}`,
      source,
      ...batchNote(values),
    ].join('; '),
    warnings: [
      ...unused.map((name) => `The output "${name}" was not used: the energy is ${named}.`),
      ...warnings,
    ],
  };
}

async function findOutputs(
  model: OnnxModel,
  example: Row,
  column?: number,
): Promise<{ place: Place; ownGradient?: string; unused: string[] }> {
  const { inputs, outputs } = model;
  const whole = await Network.open(model, outputs, example);
  whole.close();
  const { sizes } = whole;
  const finding = `Its output "${outputs[0]}" has ${sizes[0]} numbers for each state`;
  if (column !== undefined) {
    if (column < sizes[0]) return { place: { output: outputs[0], column }, unused: [] };
    throw new InputError(`${finding}, so "output" must be below that, but is ${column}.`);
  }
  const output = outputs[sizes.indexOf(1)];
  if (output === undefined) {
    throw new InputError(
      sizes[0] === rowSize(inputs[0])
        ? `${finding}, but an energy has one. A denoiser needs a second input, α, of shape (batch, 1).`
        : `${finding}, so it looks like a classifier, and is no energy, which has one. A module can ` +
            'make a target of one of them: see "A classifier" in docs/learned-models.md.',
    );
  }
  const ownGradient = outputs.find((name, k) => name !== output && sizes[k] === rowSize(inputs[0]));
  const unused = outputs.filter((name) => name !== output && name !== ownGradient);
  return { place: { output, column: 0 }, ownGradient, unused };
}

/**
 * The first that passes its check: the file's own, then a derived one. `rest` is what it lacks of
 * `scale`, which a derived one has built in.
 */
async function findGradient(
  model: OnnxModel,
  terms: Place & Parameters<typeof checkGradient>[1],
  own?: string,
): Promise<{ network?: Network; rest: number; source: string; warnings: string[] }> {
  const [example] = terms.examples;
  const warnings: string[] = [];
  async function checked(
    scale: number,
    open: () => Promise<Network>,
    warning: (reason: string) => string,
  ): Promise<Network | undefined> {
    try {
      const network = await open();
      checkGradient(network, { ...terms, scale });
      return network;
    } catch (error) {
      if (!InputError.is(error)) throw error;
      warnings.push(warning(error.message.replace(/\.$/, '')));
      return undefined;
    }
  }
  const given =
    own &&
    (await checked(
      1,
      () => Network.open(model, [terms.output, own], example),
      (reason) =>
        `The output "${own}" was not taken as the gradient of "${terms.output}": ${reason}.`,
    ));
  if (given)
    return { network: given, rest: terms.scale, source: `its gradient is "${own}"`, warnings };

  const network = await checked(
    terms.scale,
    async () => {
      const { file, gradient } = await withGradient(model, terms, (trial, outputs) =>
        Network.tryFile(model, outputs, example, trial),
      );
      return Network.open(model, [terms.output, gradient], example, file);
    },
    (reason) =>
      `No gradient was derived: ${reason}. The Glauber score serves in its place, at the cost ` +
      'of an evaluation for each variable. A second output can give the gradient.',
  );
  return {
    network,
    rest: 1,
    source: network ? 'its gradient is derived' : 'no gradient',
    warnings,
  };
}

function energyTarget(
  { values, withGradients, rest }: { values: Network; withGradients?: Network; rest: number },
  { output, column }: Place,
  { traits, write }: Encoding,
  sign: number,
): Target {
  const evaluateBatch: Required<Target>['evaluateBatch'] = (states, logProbs, gradients) =>
    (gradients && withGradients ? withGradients : values).run(
      states.length,
      (_input, row, data, at) => write(states[row], data, at),
      (which, row, data, at) => {
        if (which === 0)
          return void (logProbs[row] = sign * finite(data[at + column], states[row]));
        const out = (gradients as Float64Array[])[row];
        out.set(data.subarray(at, at + out.length));
        for (let i = 0; rest !== 1 && i < out.length; i++) out[i] *= rest;
      },
    );
  function finite(value: number, x: Spins): number {
    if (Number.isFinite(value)) return value;
    throw new InputError(
      `The network's output "${output}" is ${value} at state ${showState(x, traits)}. It must be ` +
        'finite in every state. Check the weights, and that --vartype is what it was trained on.',
    );
  }
  const one = new Float64Array(1);
  const logProb = (x: Spins): number => (evaluateBatch([x], one), one[0]);
  const sense = sign > 0 ? 'maximize' : 'minimize';
  return batched(
    defineTarget<Target>({
      ...{ ...traits, logProb, evaluateBatch },
      gradient: withGradients && ((x, out) => evaluateBatch([x], one, [out])),
      objective: { name: sign > 0 ? 'output' : 'energy', sense, value: (x) => sign * logProb(x) },
    }),
  );
}
