import type { Model, Registry } from '@cubewalk/core';
import type { InlineEngine } from '@cubewalk/core/internal';
import { Arena, createRegistry, engineFor, type SamplerChoice } from '@cubewalk/inference/internal';
import { buildSource, shapeSource, type ModelSpec, type Resources } from '../model/model-spec.js';
import { importPlugin } from '../modules/plugins.js';

interface Built {
  readonly model: Model;
  readonly engine: InlineEngine<SamplerChoice>;
}

/** What one thread resolves its jobs through. It keeps the latest model, for a series of jobs. */
export class Workspace {
  readonly arena = new Arena();
  private latest?: Built & { readonly key: string };

  constructor(
    readonly registry: Registry,
    private readonly resources: Resources,
  ) {}

  static async open(resources: Resources): Promise<Workspace> {
    const plugins = await Promise.all(resources.plugins.map(importPlugin));
    return new Workspace(createRegistry(plugins), resources);
  }

  async build(spec: ModelSpec): Promise<Built> {
    const { registry, resources } = this;
    const key = JSON.stringify(spec);
    if (this.latest?.key === key) return this.latest;
    // A large model first makes room for the next.
    this.latest = undefined;
    const { model } = shapeSource(await buildSource(spec, registry, resources), spec, resources);
    this.latest = { key, model, engine: engineFor(registry, model) };
    return this.latest;
  }
}
