import {
  InputError,
  requireModel,
  withName,
  type Model,
  type Registry,
  type Spec,
  type Vartype,
} from '@cubewalk/core';
import { shapeModel, sourceOf, type Assignments, type Source } from '@cubewalk/inference/internal';
import { describePenalty, readEvidence, readModelAsync } from '@cubewalk/targets';
import { importDefault } from '../modules/import-module.js';
import { decodeForm, modelOf, type Form } from './form.js';
import { isNetwork, readNetworkFile } from './network-file.js';
import type { ReadingOptions } from './reading-options.js';

/** A file by its content, so that no shared disk is needed. The name is for messages. */
export interface FileReference {
  readonly name: string;
  readonly hash: string;
}

/** A model as plain JSON, from which any worker builds the same one. */
export interface ModelSpec extends ReadingOptions {
  readonly source:
    | { readonly named: Spec }
    | { readonly file: FileReference }
    | { readonly module: FileReference }
    | { readonly form: FileReference }
    | { readonly shared: true };
  readonly evidence?: FileReference;
  readonly clamp?: Assignments;
  readonly temperature?: number;
  /** Fixed last of all, while one independent part is sampled. */
  readonly others?: Exclude<Assignments, string>;
}

/** What specs refer to and do not carry. A job itself never names code to load. */
export interface Resources {
  /** The URLs of plugin modules. */
  readonly plugins: readonly string[];
  /** By content hash: the bytes of files, and the URLs of target modules. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly modules: ReadonlyMap<string, string>;
  /** For the threads of this process: the one model whose weights they share. */
  readonly shared?: Form;
}

function lookUp<T>(byHash: ReadonlyMap<string, T>, { hash }: FileReference): T {
  const found = byHash.get(hash);
  if (found === undefined) throw new Error(`A job refers to ${hash}, which it was not given.`);
  return found;
}

/** The model as it is named or stored, with the warnings of its file's reader. */
export async function buildSource(
  { source, format, problem, vartype, maximize, penalty, temperature }: ModelSpec,
  registry: Registry,
  { files, modules, shared }: Resources,
): Promise<Source & { readonly warnings?: readonly string[] }> {
  if ('named' in source) return sourceOf(source.named, registry);
  if ('form' in source) return sourceOf(decodeForm(lookUp(files, source.form)), registry);
  if ('shared' in source) {
    if (!shared) throw new Error('A job refers to a shared model, which it was not given.');
    return sourceOf(modelOf(shared), registry);
  }
  if ('module' in source) {
    const { name } = source.module;
    const exported = await importDefault(lookUp(modules, source.module), 'target module');
    const model = withName(requireModel(exported, `The default export of "${name}"`), name);
    return { model, target: name, format: null, reading: null };
  }
  const { name } = source.file;
  const options = { registry, format, problem, vartype, maximize, penalty, temperature };
  const file = { name, bytes: lookUp(files, source.file) };
  const read = isNetwork(file, registry, format)
    ? await readNetworkFile(file, options)
    : await readModelAsync(file, { ...options, vartype: twoValued(vartype) });
  const { target: model, description: reading, warnings } = read;
  return { model, target: name, format: read.format, reading, warnings };
}

function twoValued(vartype: ReadingOptions['vartype']): Vartype | undefined {
  if (vartype !== 'categorical') return vartype;
  throw new InputError(
    '--vartype categorical is for an ONNX network: any other file says so itself. Leave it out.',
  );
}

/** The source with its evidence, its fixed variables and its temperature. */
export function shapeSource(
  source: Source,
  { evidence, clamp = [], temperature, others = [] }: Omit<ModelSpec, 'source'>,
  { files }: Resources,
): Pick<Source, 'model' | 'reading'> {
  const observed = evidence
    ? readEvidence({ name: evidence.name, bytes: lookUp(files, evidence) }, source.model)
    : [];
  const clamped = shapeModel(source.model, [observed, clamp]);
  return {
    model: shapeModel(shapeModel(clamped, [], temperature), [others]),
    reading: source.reading && withPenaltyOf(clamped, source.model, source.reading),
  };
}

/** Fixing variables has the penalty for hard constraints chosen anew, or leaves none. */
function withPenaltyOf(clamped: Model, whole: Model, reading: string): string {
  const stated = describePenalty(whole);
  if (stated === undefined) return reading;
  return reading.replace(stated, describePenalty(clamped) ?? 'no hard constraint is left');
}
