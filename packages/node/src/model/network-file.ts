// ONNX files, which an optional package reads.
import { InputError, type Registry } from '@cubewalk/core';
import { targetsPlugin, type LoadedModel } from '@cubewalk/targets';
import type { ReadingOptions } from './reading-options.js';

interface File {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** Not where a plugin has taken the format's name. */
export function isNetwork(file: File, registry: Registry, format?: string): boolean {
  const entry = registry.entry('formats', 'onnx');
  if (entry !== targetsPlugin.formats?.onnx) return false;
  return format ? format === 'onnx' : entry.detect?.({ ...file, text: () => '' }) === true;
}

export async function readNetworkFile(
  file: File,
  { vartype, maximize, problem, penalty }: ReadingOptions,
): Promise<LoadedModel> {
  if (problem !== undefined || penalty !== undefined) {
    throw new InputError(
      `--${problem ? 'problem' : 'penalty'} does not apply to the network "${file.name}". Leave it out.`,
    );
  }
  const { readNetwork } = await loadOnnx(file);
  return { ...(await readNetwork(file, { vartype, maximize })), format: 'onnx' };
}

/** With the weights that it keeps in files beside it, so that its content alone stands for it. */
export async function wholeNetwork(file: File): Promise<Uint8Array> {
  return (await loadOnnx(file)).selfContained(file).bytes;
}

async function loadOnnx({ name }: File): Promise<typeof import('@cubewalk/onnx')> {
  try {
    return await import('@cubewalk/onnx');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new InputError(
      `"${name}" is an ONNX network, which needs an optional package. Beside @cubewalk/node, run: ` +
        'npm install --ignore-scripts @cubewalk/onnx onnxruntime-node@1.31.1. ' +
        'Beside the cubewalk package, which holds it, run: npm install --ignore-scripts onnxruntime-node@1.31.1 protobufjs',
    );
  }
}
