import type { Registry } from '@cubewalk/core';
import { buildModel, type BuiltModel, type ModelSpec } from '../model/model-spec.js';
import { importDefault, loadRegistry } from '../model/plugins.js';

/** What jobs refer to and do not carry. A job itself never names code to load. */
export interface Resources {
  /** The URLs of plugin modules. */
  readonly plugins: readonly string[];
  /** By content hash: the bytes of files, and the URLs of target modules. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly modules: ReadonlyMap<string, string>;
}

/** Where a worker finds a file or a target module by its content hash. */
export interface Store {
  file(hash: string): Promise<Uint8Array>;
  module(hash: string): Promise<unknown>;
}

/** What one thread resolves its jobs through. */
export class Workspace implements Store {
  private readonly kept = new Map<string, { key: string; value: unknown }>();

  constructor(
    readonly registry: Registry,
    private readonly store: Store,
  ) {}

  file(hash: string): Promise<Uint8Array> {
    return this.store.file(hash);
  }

  module(hash: string): Promise<unknown> {
    return this.store.module(hash);
  }

  model(spec: ModelSpec): Promise<BuiltModel> {
    return this.latest('model', spec, () => buildModel(spec, this));
  }

  /** Builds something costly once for a series of jobs. Of each `kind`, only the latest is kept. */
  async latest<T>(kind: string, description: unknown, build: () => T | Promise<T>): Promise<T> {
    const key = JSON.stringify(description);
    const kept = this.kept.get(kind);
    if (kept?.key === key) return kept.value as T;
    this.kept.delete(kind);
    const value = await build();
    this.kept.set(kind, { key, value });
    return value;
  }

  forget(kind: string): void {
    this.kept.delete(kind);
  }
}

export async function openWorkspace({ plugins, files, modules }: Resources): Promise<Workspace> {
  function lookUp<T>(byHash: ReadonlyMap<string, T>, hash: string): T {
    const found = byHash.get(hash);
    if (found === undefined) throw new Error(`A job refers to ${hash}, which it was not given.`);
    return found;
  }
  return new Workspace(await loadRegistry(plugins), {
    file: async (hash) => lookUp(files, hash),
    module: async (hash) => importDefault(lookUp(modules, hash), 'target module'),
  });
}
