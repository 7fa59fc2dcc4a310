import type { Observables } from '@cubewalk/inference';
import {
  is,
  OBSERVE_SCHEMA as OBJECT_SCHEMA,
  requireObservables,
} from '@cubewalk/inference/internal';
import { pathToFileURL } from 'node:url';
import { importDefault } from './import-module.js';

export interface ObserveOptions {
  /**
   * Functions of a state, by name, whose means are wanted, or a module with those as its default
   * export. They run in the calling thread, wherever the chains do.
   * @default {}
   * @example './observables.mjs'
   */
  readonly observe?: Observables | string;
}

export const OBSERVE_SCHEMA: is.Schema<ObserveOptions> = {
  observe: is.either(is.text, OBJECT_SCHEMA.observe),
};

export async function loadObservables(given: ObserveOptions['observe'] = {}): Promise<Observables> {
  if (typeof given !== 'string') return given;
  const exported = await importDefault(pathToFileURL(given).href, 'observables');
  return requireObservables(exported, `The default export of "${given}"`);
}
