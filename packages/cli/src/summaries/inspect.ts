import { counted } from '@cubewalk/core';
import { figure } from '@cubewalk/core/internal';
import type { InspectResult } from '@cubewalk/inference';
import { MAX_ENUMERATED } from '@cubewalk/inference/internal';
import { fixed, modelRows } from '@cubewalk/report/internal';
import { table } from '../terminal/text.js';

const LONGEST_LIST = 10;
const BAR_WIDTH = 20;

export function show(result: InspectResult): string[] {
  const facts = table([...modelRows(result), ...factRows(result)], { align: 'll' });
  if (result.feasibleStates !== null) return [facts, ...exactParagraphs(result)];
  if (!result.capabilities.includes('log p')) return [facts];
  return [
    facts,
    `Exact results need at most ${MAX_ENUMERATED} free variables. "cubewalk sample" estimates the marginals.`,
  ];
}

function abridged(items: readonly string[]): string {
  const shown =
    items.length <= LONGEST_LIST ? items : [...items.slice(0, LONGEST_LIST - 2), '…', items.at(-1)];
  return shown.join(', ');
}

function factRows(result: InspectResult): string[][] {
  const { variables, vartype, couplings, capabilities, objective } = result;
  const assignments = result.fixed.map(([name, value]) => `${name}=${value}`);
  const rows = {
    Variables: abridged(variables),
    Values: vartype === 'binary' ? '0 and 1' : '-1 and +1',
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

function exactParagraphs(result: InspectResult): string[] {
  const { variables, marginals, mode, objective, feasibleStates } = result;
  const states = 2 ** (variables.length - result.fixed.length);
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
  const isFixed = new Set(result.fixed.map(([name]) => name));
  const rows = variables
    .map((name, i) => [
      name,
      String(mode.state[i]),
      fixed(marginals[i], 6),
      '█'.repeat(Math.round(BAR_WIDTH * marginals[i])).padEnd(BAR_WIDTH, '·'),
    ])
    .filter(([name]) => !isFixed.has(name));
  const header = ['variable', 'likeliest state', result.vartype === 'binary' ? 'P(1)' : 'P(+1)'];
  return [table(totals, { align: 'll' }), table(rows, { header, align: 'lrrl' })];
}
