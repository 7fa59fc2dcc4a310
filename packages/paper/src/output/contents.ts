import { csvLine, resultLines, type Cell, type Content } from '@cubewalk/node/internal';
import { figureAsFile, Panels, type Figure } from '@cubewalk/report/internal/drawing';
import { cellsOf } from '../claims/claim.js';
import {
  COLD_ISING,
  EXPERIMENTS,
  MIXTURE,
  THEOREM_TARGETS,
  type Experiment,
  type Findings,
} from '../experiments.js';
import { indexPage, type Verdicts } from './index-page.js';

/** Every file of the output, by its name. */
export async function contentsOf(
  verdicts: Verdicts,
  findings: Findings,
  command: string,
  seed?: number | string,
): Promise<Record<string, Content>> {
  const panelsOf = (experiment: Experiment): Panels => new Panels(cellsOf(findings, experiment));
  const figures = new Map<Experiment, Figure>();
  for (const experiment of EXPERIMENTS)
    figures.set(experiment, await panelsOf(experiment).figure());
  const overview = await panelsOf(MIXTURE).figure(
    [MIXTURE, COLD_ISING].map((experiment) => panelsOf(experiment).tradeOff(experiment.title)),
  );
  const title = 'Bias against relaxation time, over the step size η: lower left is better';
  return {
    'index.html': indexPage(verdicts, figures, command, seed),
    'overview.svg': figureAsFile(overview, title, command),
    ...Object.fromEntries(
      [...figures].map(([{ id, title, target }, figure]) => [
        `${id}.svg`,
        figureAsFile(figure, `${title}  (${target})`, command),
      ]),
    ),
    'results.csv': cellLines(
      findings,
      EXPERIMENTS.map(({ target }) => target),
    ),
    'bounds.csv': cellLines(findings, THEOREM_TARGETS),
    'claims.csv': recordLines(
      verdicts.claims.map((claim) => ({ ...claim, exceptions: claim.exceptions.join(' ') })),
    ),
    'theorems.csv': recordLines(verdicts.theorems),
  };
}

/** The table of `analyze`, with the target before each row and without the marginals. */
function cellLines(findings: Findings, targets: readonly string[]): string[] {
  const cells = targets.flatMap((target) => findings.get(target) ?? []);
  const firsts = ['target', ...targets.flatMap((t) => findings.get(t)?.map(() => t) ?? [])];
  return resultLines(cells, []).map((line, i) => `${csvLine([firsts[i]]).trimEnd()},${line}`);
}

function recordLines(records: readonly object[]): string[] {
  return [Object.keys(records[0]), ...records.map((r) => Object.values(r) as Cell[])].map(csvLine);
}
