import { InputError, unknownName, variableNames, type Model } from '@cubewalk/core';
import { quote } from '../support/wording.js';

/** Values given to a model's variables by name, and checked one by one. */
export class Assignment {
  /** A spin for each fixed variable and 0 for each free one, those fixed earlier included. */
  readonly fixed: Int8Array;
  private positions?: Map<string, number>;

  constructor(private readonly model: Model) {
    this.fixed = model.embedding?.fixed.slice() ?? new Int8Array(model.dimension);
  }

  set(name: string, value: number): void {
    this.positions ??= new Map(variableNames(this.model).map((label, i) => [label, i]));
    const position = this.positions.get(String(name));
    if (position === undefined) {
      throw unknownName('variable', String(name), [...this.positions.keys()]);
    }
    const low = this.model.vartype === 'binary' ? 0 : -1;
    if (value !== 1 && value !== low) {
      throw new InputError(
        `Variable ${quote(String(name))} cannot be ${value}: this model's values are ${low} and 1.`,
      );
    }
    const spin = value === 1 ? 1 : -1;
    if (this.fixed[position] === -spin) {
      throw new InputError(
        `Variable ${quote(String(name))} is fixed to both ${low} and 1. Keep one.`,
      );
    }
    this.fixed[position] = spin;
  }
}
