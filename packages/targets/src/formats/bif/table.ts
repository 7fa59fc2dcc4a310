import { counted, unknownName } from '@cubewalk/core';
import { quote } from '../../support/wording.js';
import type { Conditional, Row, Variable } from './parse.js';

/** Leaves room for thirds that are rounded to two digits, and for little more. */
const SUM_TOLERANCE = 0.015;

export interface ConditionalTable {
  /** With the child changing fastest, and then the last parent. */
  readonly logs: Float64Array;
  /** The most by which a row's sum misses 1. */
  readonly slack: number;
}

export type Refuse = (cause: string, line: number) => never;

/** Puts the rows in order. Each combination of the parents' values must have exactly one. */
export function tableOf(
  { rows, line: blockLine }: Conditional,
  child: Variable,
  parents: readonly Variable[],
  refuse: Refuse,
): ConditionalTable {
  const size = child.values.length;
  const count = parents.reduce((product, { values }) => product * values.length, 1);
  const describe = (index: number): string => `${quote(child.name)}${givenWords(parents, index)}`;
  const logs = new Float64Array(count * size);
  const lines = new Int32Array(count);
  let slack = 0;

  function setRow(index: number, chances: readonly number[], { key, line }: Row): void {
    if (lines[index])
      refuse(`The row of ${describe(index)} is given again, after line ${lines[index]}.`, line);
    if (chances.length !== size) {
      refuse(
        `The row of ${describe(index)} has ${counted(chances.length, 'probability', 'probabilities')} for ${counted(size, 'value')}.`,
        line,
      );
    }
    const sum = chances.reduce((a, b) => a + b);
    if (!(Math.abs(sum - 1) <= SUM_TOLERANCE)) {
      const order =
        key === 'table' && count > 1 ? " In a table the variable's own value changes slowest." : '';
      refuse(
        `The row of ${describe(index)} sums to ${Number(sum.toPrecision(6))}, not 1.${order}`,
        line,
      );
    }
    slack = Math.max(slack, Math.abs(sum - 1));
    lines[index] = line;
    logs.set(chances.map(Math.log), index * size);
  }

  const [fallback, second] = rows.filter(({ key }) => key === 'default');
  if (second) refuse(`${quote(child.name)} has a second default row.`, second.line);
  for (const row of rows) {
    const { key, chances, line } = row;
    if (key === 'default') continue;
    if (key !== 'table')
      setRow(
        indexOf(key, parents, (cause) => refuse(cause, line)),
        chances,
        row,
      );
    else if (chances.length !== logs.length) {
      refuse(
        `The table of ${quote(child.name)} has ${chances.length} entries, and needs ${logs.length}.`,
        line,
      );
    } else {
      for (let index = 0; index < count; index++)
        setRow(
          index,
          child.values.map((_, k) => chances[k * count + index]),
          row,
        );
    }
  }
  for (let index = 0; index < count; index++) {
    if (lines[index]) continue;
    if (!fallback)
      refuse(`The row of ${describe(index)} is missing. Add it, or a default row.`, blockLine);
    setRow(index, fallback.chances, fallback);
  }
  return { logs, slack };
}

function indexOf(
  key: readonly string[],
  parents: readonly Variable[],
  refuse: (cause: string) => never,
): number {
  if (key.length !== parents.length)
    refuse(
      `The row names ${counted(key.length, 'value')} for ${counted(parents.length, 'parent')}.`,
    );
  return parents.reduce((index, { name, values }, k) => {
    if (!values.includes(key[k]))
      refuse(unknownName(`value of ${quote(name)}:`, key[k], values).message);
    return index * values.length + values.indexOf(key[k]);
  }, 0);
}

function givenWords(parents: readonly Variable[], index: number): string {
  let rest = index;
  const values = parents.toReversed().map(({ values }) => {
    const value = values[rest % values.length];
    rest = Math.floor(rest / values.length);
    return value;
  });
  return parents.length > 0 ? ` given (${values.reverse().join(', ')})` : '';
}
