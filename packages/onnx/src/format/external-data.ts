// Weights that lie in files beside the model's. They are brought in, so that one file's content
// names the model for checkpoints, threads and other machines.
import { InputError, LIMITS } from '@cubewalk/core';
import { readFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { encode, type Message } from './message.js';
import type { OnnxModel } from './model.js';
import { ENTRY, GRAPH, TENSOR } from './schema.js';

const EXTERNAL = 1;
const IN_ONE_FILE =
  'Save the network as one file, as torch.onnx.export(…, external_data=False) does.';

const isExternal = (tensor: Message): boolean => tensor.integers(TENSOR.location)[0] === EXTERNAL;

/** The model's bytes, with the weights that it keeps in that folder. */
export function withExternalData(model: OnnxModel, folder: string): Uint8Array {
  const tensors = model.graph.messages(GRAPH.initializers);
  if (!tensors.some(isExternal)) return model.bytes;
  const files = new Map<string, Uint8Array>();
  let size = model.bytes.length;
  function embedded(tensor: Message): Uint8Array {
    const entries = tensor.messages(TENSOR.externalData);
    const {
      location = '',
      offset = '0',
      length,
    } = Object.fromEntries(
      entries.map((entry) => [entry.text(ENTRY.key), entry.text(ENTRY.value)]),
    ) as Partial<Record<string, string>>;
    const file = files.get(location) ?? readBeside(folder, location);
    files.set(location, file);
    const start = Number(offset);
    const end = length === undefined ? file.length : start + Number(length);
    if (!(start >= 0 && start <= end && end <= file.length)) {
      throw new InputError(
        `The weights "${tensor.text(TENSOR.name)}" should be bytes ${start} to ${end} of "${location}", ` +
          `which has ${file.length}. It is cut off, or from another export.`,
      );
    }
    if ((size += end - start) >= LIMITS.fileBytes)
      throw new InputError(
        'With its external data, the network is larger than the limit of 2 GiB.',
      );
    const raw = file.subarray(start, end);
    return tensor.with({ [TENSOR.raw]: raw, [TENSOR.externalData]: [], [TENSOR.location]: [] });
  }
  const whole = tensors.map((tensor) => (isExternal(tensor) ? embedded(tensor) : tensor.bytes));
  return model.withGraph({ [GRAPH.initializers]: whole });
}

function readBeside(folder: string, location: string): Uint8Array {
  if (isAbsolute(location) || location.split(/[/\\]/).includes('..')) {
    throw new InputError(
      `Its external data "${location}" lies outside its own folder, and is not read. ${IN_ONE_FILE}`,
    );
  }
  try {
    return readFileSync(join(folder, location));
  } catch (error) {
    throw new InputError(
      `Its weights are in "${location}", which cannot be read (${(error as NodeJS.ErrnoException).code}). ` +
        'Put that file beside it.',
    );
  }
}

/** The runtime would look for any that is left in the current folder. */
export function requireSelfContained(model: OnnxModel): void {
  const mark = encode({ [ENTRY.key]: 'location' });
  const refers = (part: Uint8Array): boolean => Buffer.from(part).includes(Buffer.from(mark));
  if (model.graph.messages(GRAPH.initializers).some(isExternal)) {
    throw new InputError(
      `Its weights are in another file, which only its path leads to. ${IN_ONE_FILE}`,
    );
  }
  if (model.otherHolders().some(refers))
    throw new InputError(`One of its operators keeps data in another file. ${IN_ONE_FILE}`);
}
