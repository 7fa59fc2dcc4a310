import type { Model } from '@cubewalk/core';
import type { InputType } from './encoding.js';

export interface NetworkOptions {
  /**
   * What the input holds. `'categorical'` is one-hot along its last axis.
   * @default none for an energy, which needs it, and 'spin' for a denoiser
   */
  readonly vartype?: InputType;
  /**
   * log p is the output itself, and not its negative.
   * @default false
   */
  readonly maximize?: boolean;
  /**
   * Which number is the energy, where the output has several for each state, as a classifier's does.
   * @default none
   * @example 3
   */
  readonly output?: number;
}

export interface NetworkReading {
  readonly target: Model;
  /** How the file was read, and with which sign. */
  readonly description: string;
  /** Outputs that were left aside, and why there is no gradient. */
  readonly warnings: string[];
}
