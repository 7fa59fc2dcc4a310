import type { KernelEntry, Parameter, Registry } from '@cubewalk/core';
import { checked } from '../options/schema.js';
import { createRegistry, PLUGIN_SCHEMA, type PluginOptions } from '../problem/plugins.js';

export interface ListedEntry {
  readonly name: string;
  readonly summary: string;
  readonly parameters: Readonly<Record<string, Parameter>>;
  /** For a kernel: whether it takes a score and a step size. */
  readonly takes?: KernelEntry['takes'];
  /** For a score or a kernel: it handles categorical models too. */
  readonly categorical?: boolean;
}

export type Listing = Record<'targets' | 'scores' | 'kernels' | 'formats', ListedEntry[]>;

/**
 * What the built-ins and the given plugins offer.
 * @example
 * const kernelNames = (await list()).kernels.map(({ name }) => name);
 */
export async function list(options: PluginOptions = {}): Promise<Listing> {
  return listRegistry(createRegistry(checked(options, PLUGIN_SCHEMA).plugins));
}

export function listRegistry(registry: Registry): Listing {
  const entries = (section: keyof Listing): ListedEntry[] =>
    registry.names(section).map((name) => {
      const {
        summary = '',
        parameters = {},
        takes,
        categorical,
      } = registry.entry(section, name) as Partial<KernelEntry>;
      return { name, summary, parameters, takes, categorical };
    });
  return {
    targets: entries('targets'),
    scores: entries('scores'),
    kernels: entries('kernels'),
    formats: entries('formats'),
  };
}
