import { InputError, type Registry, type Spec } from '@cubewalk/core';
import { parseSpec } from '@cubewalk/core/internal';
import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { sha256 } from '../files/hash.js';
import { readInput } from '../files/input.js';
import { openWorkspace, type Resources, type Workspace } from '../jobs/workspace.js';
import { protectInput, requireKnownKeys, type OwnKeys } from './check-request.js';
import type { BuiltModel, FileReference, ModelShaping, ModelSpec } from './model-spec.js';
import { locatePlugins } from './plugins.js';

/** What every call that takes a model is given. Paths are from the current folder. */
export interface ModelRequest extends ModelShaping {
  /** `name:key=value,…`, a model file, a JS module whose default export is a target, or `-`. */
  readonly target: Spec;
  /** Paths or package names. */
  readonly plugins?: readonly string[];
  /** A UAI evidence file. */
  readonly evidence?: string;
}

export interface OpenModel extends BuiltModel {
  readonly spec: ModelSpec;
  /** What another thread needs to build the model from `spec`. */
  readonly resources: Resources;
  readonly workspace: Workspace;
  /** How long it took to open, which counts against a time limit. */
  readonly seconds: number;
}

/** The keys with which every result says what model it is about. */
export interface ModelFacts {
  readonly target: string;
  readonly format: string | null;
  readonly reading: string | null;
  readonly temperature: number;
  /** The number of variables, fixed ones included. */
  readonly dimension: number;
}

const MODULE = /\.[cm]?js$/i;
const FILE_OPTIONS = ['format', 'vartype', 'maximize', 'penalty'] as const;

export async function openModel<Request extends ModelRequest>(
  request: Request,
  ownKeys: OwnKeys<Request>,
): Promise<OpenModel> {
  const began = performance.now();
  requireKnownKeys(request, ownKeys);
  const { target, temperature, format, vartype, maximize, penalty, clamp } = request;
  const resources = {
    plugins: await locatePlugins(request.plugins),
    files: new Map(),
    modules: new Map(),
  };
  const workspace = await openWorkspace(resources);

  async function file(path: string): Promise<FileReference> {
    const bytes = await readInput(path);
    if (path !== '-') protectInput(request, path);
    const hash = sha256(bytes);
    resources.files.set(hash, bytes);
    return { name: path === '-' ? 'standard input' : path, hash };
  }
  async function source(): Promise<ModelSpec['source']> {
    if (!isPath(target, workspace.registry)) return { named: target };
    const reference = await file(target);
    if (!MODULE.test(target)) return { file: reference };
    resources.modules.set(reference.hash, pathToFileURL(target).href);
    return { module: reference };
  }

  const spec: ModelSpec = {
    source: await source(),
    evidence: request.evidence === undefined ? undefined : await file(request.evidence),
    ...{ temperature, format, vartype, maximize, penalty, clamp },
  };
  const stray = FILE_OPTIONS.find((option) => request[option] && !('file' in spec.source));
  if (stray) {
    throw new InputError(
      `--${stray} says how to read a model file, but "${targetName(spec)}" is none. Leave it out.`,
    );
  }
  const built = await workspace.model(spec);
  return { ...built, spec, resources, workspace, seconds: (performance.now() - began) / 1000 };
}

/** A registered name wins over a file of that name, which `./name` reaches. */
function isPath(target: Spec, registry: Registry): target is string {
  if (typeof target !== 'string') return false;
  const [name] = target.split(':');
  if (registry.names('targets').includes(name)) return false;
  return target === '-' || existsSync(target) || /[./\\]/.test(name) || /^\w:[/\\]/.test(target);
}

function targetName({ source }: ModelSpec): string {
  if ('file' in source) return source.file.name;
  if ('module' in source) return source.module.name;
  return typeof source.named === 'string' ? source.named : parseSpec(source.named).name;
}

export function modelFacts({ spec, model, format, reading }: OpenModel): ModelFacts {
  const dimension = model.embedding?.fixed.length ?? model.dimension;
  return {
    target: targetName(spec),
    format,
    reading,
    temperature: spec.temperature ?? 1,
    dimension,
  };
}
