import {
  InputError,
  isDecimal,
  unknownName,
  variableNames,
  type Init,
  type Model,
} from '@cubewalk/core';
import { INIT_RULES } from '@cubewalk/core/internal';
import { ownValues, spinsOf } from '@cubewalk/inference/internal';
import { decodeFile } from '@cubewalk/targets';
import { existsSync } from 'node:fs';
import { readInput } from '../files/input.js';
import { labelledValues } from '../outputs/state-file.js';

const INLINE_STATE = /^[-+\d,\s]+$|^[^./\\]*,[^./\\]*$/;
const NAME = /"((?:[^"]|"")*)"|[^\s,;"]+/g;

/** The states that `init` stands for, in the model's own values. A rule's name stays as it is. */
export async function readInit(init: string, model: Model): Promise<Init> {
  if (INIT_RULES.includes(init)) return init as Init;
  const ofText = (model.embedding ?? model).valueLabels ? names : words;
  if (!existsSync(init) && INLINE_STATE.test(init)) return [stateOf(ofText(init), model, '--init')];
  if (!existsSync(init) && !/[./\\]/.test(init)) throw unknownName('init', init, INIT_RULES);
  const text = decodeFile({ name: init, bytes: await readInput(init) }).text();
  const labelled = labelledValues(text, variableNames(model), init);
  if (labelled) return [stateOf(labelled, model, init)];
  // JSON's brackets end a state where a line would, wherever its own lines break.
  const isJson = /^\s*\[/.test(text);
  const lines = isJson ? text.replaceAll('\n', ' ').split(']') : text.split('\n');
  const rows = lines
    .map((line, index) => ({
      values: (isJson ? words : ofText)(line),
      place: `${init}, line ${index + 1}`,
    }))
    .filter(({ values }) => values.length > 0);
  if (rows.length === 0) throw new InputError(`${init} holds no state.`);
  const isColumn =
    rows.length === variableNames(model).length && rows.every(({ values }) => values.length === 1);
  if (isColumn)
    return [
      stateOf(
        rows.flatMap(({ values }) => values),
        model,
        init,
      ),
    ];
  return rows.map(({ values, place }) => stateOf(values, model, place));
}

/** Where the values have names, text goes by them, as in the CSV that a run writes. */
function names(line: string): (string | number)[] {
  return Array.from(line.matchAll(NAME), ([word, quoted]) => quoted?.replaceAll('""', '"') ?? word);
}

/** A numeral is a number in the model's own terms. */
function words(line: string): (string | number)[] {
  const found = line.split(/[\s,;"[]+/).filter((word) => word !== '');
  return found.map((word) => (isDecimal(word) ? Number(word) : word));
}

/** Checked here, where the place of a fault is known. */
function stateOf(values: readonly (string | number)[], model: Model, place: string): number[] {
  return [...ownValues(model, Int8Array.from(spinsOf(model, values, place)))];
}
