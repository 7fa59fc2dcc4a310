import { variableNames } from '@cubewalk/core';
import { OutputFile } from '../files/output-file.js';
import { threadCount, type Placement } from '../jobs/pool.js';
import { runAll } from '../jobs/run-all.js';
import {
  modelFacts,
  openModel,
  type ModelFacts,
  type ModelRequest,
  type OpenModel,
} from '../model/open-model.js';
import { reportFile, type ReportRequest } from '../report/report-file.js';
import type { Watch } from '../watch.js';
import type { CellResult } from './cell-job.js';
import { resultLines } from './csv.js';
import { effortOf, totalSeconds, type Effort } from './effort.js';
import { planGrid, type Cell, type GridRequest, type SkippedCell } from './grid.js';
import { cellWarnings, skipNotes } from './messages.js';

export interface AnalyzeRequest extends ModelRequest, GridRequest, Placement, ReportRequest {
  /** Also find each kernel's contraction coefficient. */
  readonly contraction?: boolean;
  /** Also check the paper's bounds. */
  readonly bounds?: boolean;
  /** A `.csv` file for the results. */
  readonly out?: string;
}

export interface AnalyzeResult extends ModelFacts {
  readonly vartype: string;
  /** The names that each result's `marginals` follow. */
  readonly variables: string[];
  /** By kernel, then score, then step size, each in the order given. */
  readonly results: CellResult[];
  /** The combinations that are impossible. */
  readonly skipped: SkippedCell[];
  readonly warnings: string[];
}

/** `cubewalk analyze`: the exact mixing rate and bias of every kernel, score and step size. */
export async function analyzeModel(
  request: AnalyzeRequest,
  watch: Watch = {},
): Promise<AnalyzeResult> {
  const output = request.out === undefined ? undefined : new OutputFile(request.out, ['.csv']);
  const report = reportFile(request);
  const opened = await openModel(request, {
    kernel: true,
    score: true,
    eta: true,
    contraction: true,
    bounds: true,
    out: true,
    report: true,
    redis: true,
  });
  const { model, workspace } = opened;
  const { cells, skipped } = planGrid(workspace.registry, model, request);
  for (const note of skipNotes(skipped)) watch.onNote?.(note);
  const results = await runCells(opened, cells, request, watch);
  const variables = variableNames(model);
  output?.write(resultLines(results, variables));
  const result = {
    ...modelFacts(opened),
    vartype: model.vartype ?? 'spin',
    variables,
    results,
    skipped,
    warnings: cellWarnings(results),
  };
  if (report) {
    const { analyzeReport } = await import('../report/analyze-report.js');
    report.write(await analyzeReport(request, result));
  }
  return result;
}

function runCells(
  opened: OpenModel,
  cells: Cell[],
  request: AnalyzeRequest,
  watch: Watch,
): Promise<CellResult[]> {
  const options = { contraction: request.contraction, bounds: request.bounds };
  const efforts = cells.map(({ kernel, scope }) =>
    effortOf(opened.model.dimension, kernel, scope, options),
  );
  const tasks = cells.map(({ choice }, index) => ({
    job: { kind: 'cell' as const, input: { model: opened.spec, choice, options } },
    seconds: totalSeconds(efforts[index]),
  }));
  return runAll(
    opened,
    tasks,
    { threads: poolSize(efforts, request.threads), redis: request.redis },
    watch,
  );
}

/** Threads take a while to start and to warm up. */
const SECONDS_THAT_PAY = 1;
const MEMORY_BUDGET = 2 ** 31;

function poolSize(efforts: Effort[], asked?: number): number {
  if (asked !== undefined) return threadCount(asked);
  if (efforts.reduce((sum, effort) => sum + totalSeconds(effort), 0) < SECONDS_THAT_PAY) return 1;
  const bytes = efforts.reduce((most, effort) => Math.max(most, effort.bytes), 0);
  return Math.min(threadCount(), Math.floor(MEMORY_BUDGET / bytes));
}
