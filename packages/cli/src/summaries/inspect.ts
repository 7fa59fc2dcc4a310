import { counted } from '@cubewalk/core';
import { figure } from '@cubewalk/core/internal';
import type { InspectResult } from '@cubewalk/inference';
import { MAX_ENUMERATED } from '@cubewalk/inference/internal';
import { chanceName, fixed, marginalNames, modelRows, valueText } from '@cubewalk/report/internal';
import { table } from '../terminal/text.js';

const LONGEST_LIST = 10;
const BAR_WIDTH = 20;

export function show(result: InspectResult): string[] {
  const facts = table([...modelRows(result), ...factRows(result)], { align: 'll' });
  if (result.feasibleStates !== null) return [facts, ...exactParagraphs(result)];
  if (!result.capabilities.includes('log p')) return [facts];
  return [
    facts,
    `Exact results need at most ${result.values ? `2^${MAX_ENUMERATED} states` : `${MAX_ENUMERATED} free variables`}. "cubewalk sample" estimates the marginals.`,
  ];
}

function abridged(items: readonly string[]): string {
  const shown =
    items.length <= LONGEST_LIST ? items : [...items.slice(0, LONGEST_LIST - 2), '…', items.at(-1)];
  return shown.join(', ');
}

function factRows(result: InspectResult): string[][] {
  const { variables, couplings, capabilities, objective } = result;
  const assignments = result.fixed.map(
    ([name, value]) =>
      `${name}=${result.values ? valueText(result, variables.indexOf(name), value) : value}`,
  );
  const rows = {
    Variables: abridged(variables),
    Values: valuesText(result),
    Fixed:
      assignments.length > 0 &&
      `${counted(assignments.length, 'variable')}: ${abridged(assignments)}`,
    Couplings: couplings !== null && String(couplings),
    Objective:
      objective && `the ${objective.sense === 'minimize' ? 'lowest' : 'highest'} ${objective.name}`,
    Has: capabilities.join(', '),
  };
  return Object.entries(rows).flatMap(([name, text]) => (text ? [[name, text]] : []));
}

function valuesText({ vartype, values }: InspectResult): string {
  if (!values) return vartype === 'binary' ? '0 and 1' : '-1 and +1';
  if (values.every((names) => String(names) === String(values[0]))) return abridged(values[0]);
  const sizes = [...new Set(values.map(({ length }) => length))].sort((a, b) => a - b);
  return `${sizes.length > 1 ? `${sizes[0]} to ` : ''}${sizes.at(-1)} per variable, which --json lists`;
}

function exactParagraphs(result: InspectResult): string[] {
  const { variables, marginals, mode, objective, feasibleStates } = result;
  const isFixed = new Set(result.fixed.map(([name]) => name));
  const sizes = variables.map((_, i) => result.values?.[i].length ?? 2);
  const states = sizes.reduce(
    (product, size, i) => product * (isFixed.has(variables[i]) ? 1 : size),
    1,
  );
  const sum = [
    'States',
    feasibleStates === states ? String(states) : `${feasibleStates} of ${states} are feasible`,
  ];
  if (!marginals || !mode) return [table([sum], { align: 'll' })];

  const worth = objective ? `, ${objective.name} ${figure(mode.objective, 10)}` : '';
  const totals = [
    sum,
    ['log Z', figure(result.logZ, 10)],
    ['Likeliest', `log p ${figure(mode.logProb, 10)}${worth}`],
  ];
  const names = marginalNames(result);
  const owners = sizes.flatMap((size, i) => Array<number>(result.probabilities ? size : 1).fill(i));
  const rows = owners.flatMap((i, entry) => {
    const likeliest = owners[entry - 1] === i ? '' : valueText(result, i, mode.state[i]);
    const bar = '█'.repeat(Math.round(BAR_WIDTH * marginals[entry])).padEnd(BAR_WIDTH, '·');
    return isFixed.has(variables[i])
      ? []
      : [[names[entry], likeliest, fixed(marginals[entry], 6), bar]];
  });
  const header = ['variable', 'likeliest state', chanceName(result)];
  return [table(totals, { align: 'll' }), table(rows, { header, align: 'lrrl' })];
}
