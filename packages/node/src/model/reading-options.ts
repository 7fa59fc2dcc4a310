import type { GraphProblem, Vartype } from '@cubewalk/core';

export interface ReadingOptions {
  /**
   * The model file's format.
   * @default told from its content
   * @example 'maxcut'
   */
  readonly format?: string;
  /**
   * What a graph or a matrix stands for.
   * @default none: the file must state its own model
   * @example 'independent-set'
   */
  readonly problem?: GraphProblem;
  /**
   * The values of the variables, where the file is silent. `'categorical'` is a network's one-hot input.
   * @default what the format says
   */
  readonly vartype?: Vartype | 'categorical';
  /**
   * Turn the sign of the file's energy.
   * @default false
   */
  readonly maximize?: boolean;
  /**
   * The cost in log p of a broken hard constraint.
   * @default chosen to suit the model
   */
  readonly penalty?: number;
}
