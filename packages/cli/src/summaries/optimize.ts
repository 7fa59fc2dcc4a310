import { counted } from '@cubewalk/core';
import { figure } from '@cubewalk/core/internal';
import type { RankedState } from '@cubewalk/node';
import { modelRows, valueText } from '@cubewalk/report/internal';
import type { OptimizeResult } from '../requests.js';
import { table } from '../terminal/text.js';

const MAX_ROWS = 24;
const MAX_COLUMNS = 6;
const ROWS_OF_A_LONG_LIST = 10;

export function show(result: OptimizeResult): string[] {
  const { objective, objectiveName, sense, variables, stateFile } = result;
  const rows = [...modelRows(result), ...searchRows(result)];
  if (stateFile) rows.push(['Written', stateFile]);
  const extreme = sense === 'maximize' ? 'Highest' : 'Lowest';
  const found = result.annealing ? ' found' : '';
  const caveat = result.feasible ? '' : ' (INFEASIBLE)';

  const shown = variables.length <= MAX_ROWS ? variables.length : ROWS_OF_A_LONG_LIST;
  const { states = [] } = result;
  const columns = states.length > 1 ? states.slice(0, MAX_COLUMNS) : [result];
  const values = variables
    .slice(0, shown)
    .map((name, index) => [
      name,
      ...columns.map(({ state }) => valueText(result, index, state[index])),
    ]);
  const names = states.length > 1 ? columns.map((_, rank) => `state ${rank + 1}`) : ['value'];
  const rest = variables.length - shown;
  const where = states.length > 1 ? '--json lists' : '--json lists and --out writes';
  return [
    table(rows, { align: 'll' }),
    table([[`${extreme} ${objectiveName}${found}: ${objective}${caveat}`]]),
    ...(states.length > 1 ? [ranking(result, states)] : []),
    table(values, { header: ['variable', ...names] }) +
      (rest > 0 ? `\n… and ${rest} more, which ${where}.` : ''),
  ];
}

function ranking(
  { objectiveName, state: best }: OptimizeResult,
  states: readonly RankedState[],
): string {
  const rows = states
    .slice(0, MAX_ROWS)
    .map(({ objective, state }, rank) =>
      [rank + 1, objective, state.filter((value, index) => value !== best[index]).length].map(
        String,
      ),
    );
  const rest = states.length - rows.length;
  return (
    table(rows, { header: ['state', objectiveName, 'variables unlike state 1'] }) +
    (rest > 0 ? `\n… and ${rest} more, which --json lists.` : '')
  );
}

function searchRows({
  method,
  annealing,
  seed,
  complete,
  states = [],
}: OptimizeResult): string[][] {
  const claim = states.length > 1 ? 'these states the best' : 'the state optimal';
  if (!annealing) return [['Method', `${method}, which proves ${claim}`]];
  const { anneals, hits, rounds, hot, cold } = annealing;
  const reached =
    hits === 0 && anneals > 0 && complete
      ? 'a later move reached this value'
      : `${hits} reached this value`;
  const range = `from temperature ${figure(1 / hot, 3)} to ${figure(1 / cold, 3)}`;
  return [
    ['Method', `annealing ${range}, seed ${seed}${complete ? '' : ', STOPPED EARLY'}`],
    ['Search', `${counted(anneals, 'anneal')} of up to ${counted(rounds, 'sweep')}; ${reached}`],
  ];
}
