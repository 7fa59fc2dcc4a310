import type { Progress } from '@cubewalk/core';
import { callback, check, isObject, type Schema } from '../options/schema.js';

/** How the caller of a long computation follows it, and stops it. */
export interface Watch {
  /**
   * Ends a run with what it has so far. Exact analysis has no partial result, and throws.
   * @example AbortSignal.timeout(10_000)
   */
  readonly signal?: AbortSignal;
  /**
   * First called once the model is read, and the work has begun.
   * @example ({ stage, fraction }) => console.error(stage, fraction)
   */
  readonly onProgress?: (progress: Progress) => void;
  /**
   * Gets remarks that are no part of the result, since they may differ between equal runs.
   * @example console.error
   */
  readonly onNote?: (note: string) => void;
}

export const WATCH_SCHEMA: Schema<Watch> = {
  signal: check('an AbortSignal', (value) => isObject(value) && 'aborted' in value),
  onProgress: callback,
  onNote: callback,
};
