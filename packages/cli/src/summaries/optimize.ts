import { counted } from '@cubewalk/core';
import { figure } from '@cubewalk/core/internal';

import { modelRows, valueText } from '@cubewalk/report/internal';
import type { OptimizeResult } from '../requests.js';
import { table } from '../terminal/text.js';

const MAX_ROWS = 24;
const ROWS_OF_A_LONG_LIST = 10;

export function show(result: OptimizeResult): string[] {
  const { objective, objectiveName, sense, variables, state, stateFile } = result;
  const rows = [...modelRows(result), ...searchRows(result)];
  if (stateFile) rows.push(['Written', stateFile]);
  const extreme = sense === 'maximize' ? 'Highest' : 'Lowest';
  const found = result.annealing ? ' found' : '';
  const caveat = result.feasible ? '' : ' (INFEASIBLE)';

  const shown = variables.length <= MAX_ROWS ? variables.length : ROWS_OF_A_LONG_LIST;
  const values = variables
    .slice(0, shown)
    .map((name, index) => [name, valueText(result, index, state[index])]);
  const rest = variables.length - shown;
  return [
    table(rows, { align: 'll' }),
    table([[`${extreme} ${objectiveName}${found}: ${objective}${caveat}`]]),
    table(values, { header: ['variable', 'value'] }) +
      (rest > 0 ? `\n… and ${rest} more, which --json lists and --out writes.` : ''),
  ];
}

function searchRows({ method, annealing, seed, complete }: OptimizeResult): string[][] {
  if (!annealing) return [['Method', `${method}, which proves the state optimal`]];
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
