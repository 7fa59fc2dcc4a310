// A network must give a state the same result in any company. One that does may take any batch.
import { InputError } from '@cubewalk/core';
import type { OnnxModel } from '../format/model.js';
import { Network, type Numbers, type Row } from './network.js';

const TOLERANCE = 1e-4;

/** Where the file fixes the size of its batch but its operators do not, that size is freed. */
export async function openForBatches(
  model: OnnxModel,
  output: string,
  examples: readonly Row[],
): Promise<Network> {
  const network = await Network.open(model, [output], examples[0]);
  const alone = examples.map((row) => network.evaluate([row])[0][0]);
  const agrees = (other: Network): boolean =>
    other.evaluate(examples).every(([values], k) => isClose(values, alone[k]));
  if (!agrees(network)) {
    throw new InputError(
      'Its output for a state is random, or depends on the other states of the batch. ' +
        'If it has dropout or batch normalisation, call model.eval() before the export.',
    );
  }
  if (network.fixedRows === undefined) return network;
  try {
    const free = await Network.open(model.withFreeBatch(), [output], examples[0]);
    const isFit = free.sizes[0] === network.sizes[0] && agrees(free);
    (isFit ? network : free).close();
    return isFit ? free : network;
  } catch (error) {
    if (!InputError.is(error)) throw error;
    return network;
  }
}

/** Numbers that are not finite are refused where they are used, with the state that gave them. */
function isClose(a: Numbers, b: Numbers): boolean {
  return a.every((value, k) => !(Math.abs(value - b[k]) > TOLERANCE * (10 + Math.abs(value))));
}

export function batchNote({ fixedRows }: Network): string[] {
  return fixedRows === undefined ? [] : [`its batch is fixed at ${fixedRows}, which can be slow`];
}
