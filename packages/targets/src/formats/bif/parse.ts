// The blocks of a BIF file, as they are written.
import { counted, LIMITS } from '@cubewalk/core';
import { parseDecimal } from '../../reading/numbers.js';
import { quote } from '../../support/wording.js';
import type { Tokens } from './tokens.js';

export interface Variable {
  readonly name: string;
  readonly values: string[];
  readonly line: number;
}

export interface Row {
  /** The parents' values, or the keyword that stands in their place. */
  readonly key: string[] | 'table' | 'default';
  readonly chances: number[];
  readonly line: number;
}

export interface Conditional {
  readonly child: string;
  readonly parents: string[];
  readonly rows: Row[];
  readonly line: number;
}

export function parseBlocks(tokens: Tokens): {
  variables: Variable[];
  conditionals: Conditional[];
} {
  const [variables, conditionals]: [Variable[], Conditional[]] = [[], []];
  while (!tokens.isDone) {
    const { line } = tokens;
    if (tokens.take('variable')) variables.push(parseVariable(tokens, line));
    else if (tokens.take('probability')) conditionals.push(parseConditional(tokens, line));
    else if (tokens.take('network')) skipNetwork(tokens);
    else if (!tokens.take(';')) throw tokens.unexpected('network, variable or probability');
  }
  return { variables, conditionals };
}

function skipNetwork(tokens: Tokens): void {
  tokens.names("the network's name", '{');
  while (tokens.skipProperty());
  tokens.expect('}', 'after the properties of the network');
}

function parseVariable(tokens: Tokens, line: number): Variable {
  const name = tokens.name("a variable's name");
  const place = `variable ${quote(name)}`;
  tokens.expect('{', `after ${place}`);
  while (tokens.skipProperty());
  tokens.expect('type', `in ${place}`);
  tokens.expect('discrete', `as the type of ${place}`);
  tokens.expect('[', 'before the number of values');
  const stated = tokens.name('the number of values');
  tokens.expect(']', 'after the number of values');
  tokens.expect('{', `before the values of ${place}`);
  const values = tokens.names("a value's name", '}');
  tokens.take(';');
  while (tokens.skipProperty());
  tokens.expect('}', `at the end of ${place}`);

  const refuse = (cause: string): never => {
    throw tokens.error(`Variable ${quote(name)} ${cause}.`, line);
  };
  const count = counted(values.length, 'value');
  if (parseDecimal(stated) !== values.length)
    refuse(
      `states ${quote(stated)} values, but lists ${values.length}${values.length > Number(stated) ? '. A name with spaces needs double quotes' : ''}`,
    );
  if (values.length < 1 || values.length > LIMITS.values)
    refuse(`has ${count}, where 1 to ${LIMITS.values} are allowed`);
  const twice = values.find((value, k) => values.indexOf(value) < k);
  if (twice !== undefined) refuse(`lists the value ${quote(twice)} twice`);
  return { name, values, line };
}

function parseConditional(tokens: Tokens, line: number): Conditional {
  tokens.expect('(', 'after probability');
  const child = tokens.name("a variable's name");
  // JavaBayes writes no bar before the parents.
  if (!tokens.take('|')) tokens.take(',');
  const parents = tokens.names("a parent's name", ')');
  tokens.expect('{', `before the probabilities of ${quote(child)}`);
  const rows: Row[] = [];
  while (!tokens.take('}')) {
    if (tokens.skipProperty()) continue;
    const { line: at } = tokens;
    const keyword = (['table', 'default'] as const).find((word) => tokens.take(word));
    if (!keyword && !tokens.take('('))
      throw tokens.unexpected('table, default, a row in brackets, or "}"');
    const key = keyword ?? tokens.names("a parent's value", ')');
    const chances = tokens.names('a probability', ';').map((word) => {
      const chance = parseDecimal(word);
      if (chance >= 0 && chance < Infinity) return chance;
      throw tokens.error(`${quote(word)} is no probability.`, at);
    });
    rows.push({ key, chances, line: at });
  }
  return { child, parents, rows, line };
}
