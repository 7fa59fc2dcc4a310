import { InputError, unknownName, variableNames, type Init, type Model } from '@cubewalk/core';
import { INIT_RULES } from '@cubewalk/core/internal';
import { decodeFile } from '@cubewalk/targets';
import { existsSync } from 'node:fs';
import { readInput } from '../files/input.js';
import { labelledValues } from '../optimize/state-file.js';

const INLINE_STATE = /^[-+\d,\s]+$/;

/**
 * A rule's name, a file with one state per line or from `optimize`, a state such as `1,0,1`, or the states themselves.
 * The values are the model's own, for all its variables.
 */
export type InitRequest = string | readonly ArrayLike<number>[];

export async function resolveInit(
  init: InitRequest | undefined,
  model: Model,
): Promise<Init | undefined> {
  if (init === undefined || INIT_RULES.includes(init as string)) return init as Init | undefined;
  if (typeof init !== 'string') {
    return init.map((state, index) =>
      toSpins(Array.from(state, String), model, `Initial state ${index}`),
    );
  }
  if (!existsSync(init) && INLINE_STATE.test(init)) return [toSpins(words(init), model, '--init')];
  if (!existsSync(init) && !/[./\\]/.test(init)) throw unknownName('init', init, INIT_RULES);
  const text = decodeFile({ name: init, bytes: await readInput(init) }).text();
  const labelled = labelledValues(text, variableNames(model), init);
  if (labelled) return [toSpins(labelled, model, init)];
  // JSON's brackets end a state where a line would, wherever its own lines break.
  const lines = /^\s*\[/.test(text) ? text.replaceAll('\n', ' ').split(']') : text.split('\n');
  const rows = lines
    .map((line, index) => ({ values: words(line), place: `${init}, line ${index + 1}` }))
    .filter(({ values }) => values.length > 0);
  if (rows.length === 0) throw new InputError(`${init} holds no state.`);
  const isColumn =
    rows.length === variableNames(model).length && rows.every(({ values }) => values.length === 1);
  if (isColumn)
    return [
      toSpins(
        rows.flatMap(({ values }) => values),
        model,
        init,
      ),
    ];
  return rows.map(({ values, place }) => toSpins(values, model, place));
}

function words(line: string): string[] {
  return line.split(/[\s,;"[]+/).filter((word) => word !== '');
}

function toSpins(values: readonly string[], model: Model, place: string): number[] {
  const names = variableNames(model);
  if (values.length !== names.length) {
    throw new InputError(
      `${place}: there are ${values.length} values for ${names.length} variables.`,
    );
  }
  const low = model.vartype === 'binary' ? 0 : -1;
  return values.flatMap((text, index) => {
    const value = Number(text);
    const refuse = (reason: string): never => {
      throw new InputError(`${place}: variable "${names[index]}" is ${text}, but ${reason}.`);
    };
    if (value !== low && value !== 1)
      refuse(`the values of this ${model.vartype ?? 'spin'} model are ${low} and 1`);
    const spin = value === 1 ? 1 : -1;
    const fixed = model.embedding?.fixed[index];
    if (fixed && fixed !== spin) refuse('it is fixed at the other value');
    return fixed ? [] : spin;
  });
}
