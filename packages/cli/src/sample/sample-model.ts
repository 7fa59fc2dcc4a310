import type { Diagnosis } from '@cubewalk/analysis/chains';
import { InputError, type Run, type RunOptions, type Seed } from '@cubewalk/core';
import { DEFAULT_CHAINS, planRun, specText } from '@cubewalk/core/internal';
import type { TemperingReport } from '@cubewalk/kernels';
import { resolve } from 'node:path';
import { OutputFile } from '../files/output-file.js';
import type { Placement } from '../jobs/pool.js';
import { modelFacts, openModel, type ModelFacts, type ModelRequest } from '../model/open-model.js';
import { reportFile, type ReportRequest } from '../report/report-file.js';
import type { Watch } from '../watch.js';
import { chooseKernel, type KernelRequest } from './choose-kernel.js';
import { diagnoseRun } from './diagnose-run.js';
import { DRAWS_EXTENSIONS, writeDraws } from './draws-file.js';
import { resolveInit, type InitRequest } from './initial-state.js';
import { runChains } from './run-chains.js';
import { Spool } from './spool.js';

export interface SampleRequest
  extends ModelRequest, KernelRequest, ReportRequest, Placement, Omit<RunOptions, 'init'> {
  readonly init?: InitRequest;
  /** A `.npy` or `.csv` file for the draws. */
  readonly out?: string;
  /** A file in which progress is saved, and from which the same request resumes. */
  readonly checkpoint?: string;
}

export interface SampleResult
  extends
    ModelFacts,
    Diagnosis,
    Pick<Run, 'draws' | 'thin' | 'warmup' | 'complete' | 'acceptanceRate' | 'path'> {
  readonly vartype: string;
  readonly kernel: string;
  readonly score: string | null;
  readonly eta: number | null;
  readonly etaTuned: boolean;
  readonly exact: boolean;
  readonly seed: Seed;
  readonly chains: number;
  /** What the file of draws holds, where one was asked for. */
  readonly drawsFile: string | null;
  /** `null` for a run without a ladder. */
  readonly tempering: TemperingReport | null;
}

/** `cubewalk sample`: estimates with error bars and warnings, on as many threads as pay. */
export async function sampleModel(
  request: SampleRequest,
  watch: Watch = {},
): Promise<SampleResult> {
  const output =
    request.out === undefined ? undefined : new OutputFile(request.out, DRAWS_EXTENSIONS);
  const report = reportFile(request);
  for (const [flag, file] of Object.entries({ out: output, report })) {
    if (file && request.checkpoint && resolve(file.path) === resolve(request.checkpoint)) {
      throw new InputError(`--${flag} and --checkpoint name the same file. Give each its own.`);
    }
  }
  const opened = await openModel(request, {
    kernel: true,
    score: true,
    eta: true,
    tempering: true,
    chains: true,
    draws: true,
    thin: true,
    warmup: true,
    init: true,
    timeLimit: true,
    checkpoint: true,
    out: true,
    report: true,
    redis: true,
  });
  const { model, workspace } = opened;
  const chosen = chooseKernel(workspace.registry, model, request, request.chains ?? DEFAULT_CHAINS);
  const plan = planRun(model, chosen.tuner, {
    ...request,
    init: await resolveInit(request.init, model),
  });
  const spool = output && new Spool(output, plan.chains);
  try {
    const run = await runChains(opened, chosen, plan, { request, spool, watch });
    const drawsFile = output && spool ? writeDraws(output, spool, model, run) : null;
    const result: SampleResult = {
      ...modelFacts(opened),
      vartype: model.vartype ?? 'spin',
      kernel: specText(chosen.kernel),
      score: chosen.score && specText(chosen.score),
      eta: run.setting.eta ?? null,
      etaTuned: chosen.eta === 'auto',
      exact: chosen.exact,
      path: run.path,
      seed: run.seed,
      chains: plan.chains,
      draws: run.draws,
      thin: run.thin,
      warmup: run.warmup,
      complete: run.complete,
      acceptanceRate: run.acceptanceRate,
      drawsFile,
      ...diagnoseRun(model, run, chosen.exact),
    };
    if (report) {
      const { sampleReport } = await import('../report/sample-report.js');
      report.write(await sampleReport(request, result, opened, run));
    }
    return result;
  } finally {
    spool?.close();
  }
}
