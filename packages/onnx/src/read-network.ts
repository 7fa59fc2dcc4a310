import { InputError, requireInteger, unknownName, withName } from '@cubewalk/core';
import { requireKnownOptions } from '@cubewalk/core/internal';
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { requireSelfContained, withExternalData } from './format/external-data.js';
import { OnnxModel } from './format/model.js';
import { readDenoiser } from './network/denoiser.js';
import { readEnergy } from './network/energy.js';
import type { NetworkOptions, NetworkReading } from './network/reading.js';

const INPUT_TYPES = ['spin', 'binary', 'categorical'];

/** A file's content. The name is for messages. */
export interface NetworkFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/**
 * Reads an ONNX file as an energy, which has one input, or as a denoiser, which has two.
 * @example
 * const { target } = await readNetwork('energy.onnx', { vartype: 'binary' });
 */
export async function readNetwork(
  source: string | URL | NetworkFile,
  options: NetworkOptions = {},
): Promise<NetworkReading> {
  const { vartype, output } = options;
  requireKnownOptions(options, ['vartype', 'maximize', 'output']);
  if (vartype !== undefined && !INPUT_TYPES.includes(vartype))
    throw unknownName('vartype', String(vartype), INPUT_TYPES);
  if (output !== undefined) requireInteger('The output', output, 0);
  const path = source instanceof URL ? fileURLToPath(source) : source;
  const { name, bytes } = typeof path === 'string' ? selfContained(readFile(path)) : path;
  try {
    const model = new OnnxModel(bytes);
    requireSelfContained(model);
    const read = [undefined, readEnergy, readDenoiser][model.inputs.length];
    if (!read) {
      throw new InputError(
        `The network has ${model.inputs.length} inputs. An energy has one, and a denoiser two.`,
      );
    }
    const { target, description, warnings } = await read(model, options);
    const located = warnings.map((warning) => `${name}: ${warning}`);
    return { target: withName(target, name), description, warnings: located };
  } catch (error) {
    throw inFile(name, error);
  }
}

/** The file whose name is its path, with any weights that it keeps in files beside it. */
export function selfContained({ name, bytes }: NetworkFile): NetworkFile {
  try {
    return { name, bytes: withExternalData(new OnnxModel(bytes), dirname(name)) };
  } catch (error) {
    throw inFile(name, error);
  }
}

function readFile(name: string): NetworkFile {
  try {
    return { name, bytes: readFileSync(name) };
  } catch (cause) {
    throw new InputError(`Cannot read "${name}": ${(cause as Error).message}.`, { cause });
  }
}

function inFile(name: string, error: unknown): unknown {
  return InputError.is(error)
    ? new InputError(`${name}: ${error.message}`, { cause: error })
    : error;
}
