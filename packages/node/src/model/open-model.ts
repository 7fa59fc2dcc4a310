import { InputError, type Model, type Registry, type Spec } from '@cubewalk/core';
import type * as inference from '@cubewalk/inference';
import {
  assignmentsOf,
  createRegistry,
  examine,
  is,
  isModel,
  sourceOf,
  type Problem,
  type Source,
} from '@cubewalk/inference/internal';
import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { sha256 } from '../files/hash.js';
import { inSharedMemory, readInput } from '../files/input.js';
import { isModulePath } from '../modules/import-module.js';
import { loadPlugins, PLUGIN_SCHEMA, type PluginOptions } from '../modules/plugins.js';
import { encodeForm, isPortable, sharedForm } from './form.js';
import {
  buildSource,
  shapeSource,
  type FileReference,
  type ModelSpec,
  type Resources,
} from './model-spec.js';
import { isNetwork, wholeNetwork } from './network-file.js';
import type { ReadingOptions } from './reading-options.js';

/**
 * A target object, or what the command line takes: `name:key=value,…`, a model file, a module whose
 * default export is a target, or `-` for standard input. Paths are from the current folder.
 */
export type TargetSource = Model | Spec;

export interface FileOptions extends PluginOptions, ReadingOptions {
  /**
   * A UAI evidence file, which fixes variables.
   * @default none
   * @example 'network.evid'
   */
  readonly evidence?: string;
}

export const FILE_SCHEMA: is.Schema<FileOptions> = {
  ...PLUGIN_SCHEMA,
  format: is.text,
  problem: is.oneOf('maxcut', 'ising', 'independent-set'),
  vartype: is.oneOf('spin', 'binary', 'categorical'),
  maximize: is.flag,
  penalty: is.positive,
  evidence: is.text,
};

/** What another thread or machine needs to build the same model. */
export interface Portable {
  readonly spec: ModelSpec;
  readonly resources: Resources;
}

export interface OpenModel extends Omit<Problem, 'host' | 'given'> {
  /** Without a `source` for a target object. */
  readonly spec: Partial<ModelSpec>;
  /** Those of the file's reader. */
  readonly warnings: readonly string[];
  /** Why the work cannot leave this thread, and what to do about it. */
  readonly obstacle?: string;
  portable(): Portable;
  /** The same for threads, which share a model's weights where those are all that it is. */
  forThreads(): Portable;
}

export async function openModel(
  target: TargetSource,
  options: FileOptions & Omit<inference.ModelOptions, 'plugins'>,
): Promise<OpenModel> {
  const began = performance.now();
  const { evidence, temperature, clamp, onNote } = options;
  const { format, problem, vartype, maximize, penalty } = options;
  const readingOptions = { format, problem, vartype, maximize, penalty };
  const { plugins, urls } = await loadPlugins(options.plugins);
  const registry = createRegistry(plugins);
  const resources = new Store(urls);
  const origin = isModel(target) ? undefined : await resources.locate(target, registry, format);
  const spec = {
    source: origin,
    evidence: evidence === undefined ? undefined : await resources.addFile(evidence),
    ...{ temperature, ...readingOptions, clamp: clamp && assignmentsOf(clamp) },
  };
  const { warnings = [], ...source }: Awaited<ReturnType<typeof buildSource>> = origin
    ? await buildSource({ ...spec, source: origin }, registry, resources)
    : sourceOf(target, registry);
  if (source.format === null) requireUnread(readingOptions, source);
  const { facts, lattice } = examine(source, temperature, onNote);
  const { model, reading } = shapeSource(source, spec, resources);
  const isWhole = model.dimension === source.model.dimension;
  const isSharable = isWhole && resources.modules.size === 0 && isPortable(source.model);
  // The model of a file is not held both whole and clamped.
  const kept = !origin || isSharable ? source.model : undefined;
  const portable = (): Portable => ({
    spec: { ...spec, source: origin ?? resources.addForm(kept as Model) },
    resources: { plugins: urls, files: resources.files, modules: resources.modules },
  });
  let shared: Portable | undefined;
  const share = (whole: Model): Portable => ({
    spec: { temperature, source: { shared: true } },
    resources: {
      ...{ plugins: urls, files: new Map(), modules: new Map() },
      shared: sharedForm(whole, origin !== undefined && plugins.length === 0),
    },
  });
  return {
    ...{ model, lattice, registry, spec, warnings },
    facts: { ...facts, reading },
    obstacle: plugins.length > urls.length ? PLUGIN_OBJECT : obstacleOf(origin ? undefined : kept),
    portable,
    forThreads: () => (isSharable ? (shared ??= share(kept as Model)) : portable()),
    seconds: (performance.now() - began) / 1000,
  };
}

const PLUGIN_OBJECT =
  "A plugin object cannot leave this thread. Give the path of the plugin's module.";

function obstacleOf(object?: Model): string | undefined {
  if (!object || isPortable(object)) return undefined;
  return (
    "This target object's functions cannot leave this thread. Give the target by its name, " +
    'as a file, or as the path of a module that exports it.'
  );
}

function requireUnread(reading: ReadingOptions, { target }: Source): void {
  const [stray] = Object.entries(reading).find(([, value]) => value) ?? [];
  if (stray === undefined) return;
  throw new InputError(
    `--${stray} says how to read a model file, but "${target}" is none. Leave it out.`,
  );
}

/** Gathers the resources of one model. */
export class Store implements Resources {
  readonly files = new Map<string, Uint8Array>();
  readonly modules = new Map<string, string>();
  private form?: ModelSpec['source'];

  constructor(readonly plugins: readonly string[]) {}

  async locate(target: Spec, registry: Registry, format?: string): Promise<ModelSpec['source']> {
    if (!isPath(target, registry)) return { named: target };
    const file = { name: nameOf(target), bytes: await readInput(target) };
    const whole = isNetwork(file, registry, format) ? await wholeNetwork(file) : file.bytes;
    const reference = this.add(file.name, whole === file.bytes ? whole : inSharedMemory(whole));
    if (!isModulePath(target)) return { file: reference };
    this.modules.set(reference.hash, pathToFileURL(target).href);
    return { module: reference };
  }

  async addFile(path: string): Promise<FileReference> {
    return this.add(nameOf(path), await readInput(path));
  }

  addForm(model: Model): ModelSpec['source'] {
    return (this.form ??= { form: this.add('the target', inSharedMemory(encodeForm(model))) });
  }

  private add(name: string, bytes: Uint8Array): FileReference {
    const hash = sha256(bytes);
    this.files.set(hash, bytes);
    return { name, hash };
  }
}

function nameOf(path: string): string {
  return path === '-' ? 'standard input' : path;
}

/** A registered name wins over a file of that name, which `./name` reaches. */
export function isPath(target: Model | Spec, registry: Registry): target is string {
  if (typeof target !== 'string') return false;
  const [name] = target.split(':');
  if (registry.names('targets').includes(name)) return false;
  return target === '-' || existsSync(target) || /[./\\]/.test(name) || /^\w:[/\\]/.test(target);
}
