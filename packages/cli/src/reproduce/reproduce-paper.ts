import { InputError, requirePositive, type Seed } from '@cubewalk/core';
import { threadCount, type Placement } from '../jobs/pool.js';
import type { Watch } from '../watch.js';
import type { Claim } from './claims/claim.js';
import { judgeClaims } from './claims/judge.js';
import { compute } from './compute.js';
import { STEP_SIZES } from './experiments.js';
import { OutputFolder } from './output/folder.js';
import { judgeTheorems, type Theorem } from './theorems.js';

export interface ReproduceRequest extends Placement {
  /** A folder for `index.html`, the figures and the numbers. It is made if it is not there. */
  readonly out?: string;
  /** Default: 16 step sizes from 0.15 to 4. The two factors always get their own. */
  readonly eta?: readonly (number | null)[];
  readonly plugins?: readonly string[];
  /** Only shown, since nothing is random. */
  readonly seed?: Seed;
}

export interface ReproduceResult {
  readonly claims: Claim[];
  readonly theorems: Theorem[];
  readonly stepSizes: number[];
  /** What was written, with the page first. */
  readonly files: string[];
}

/** `cubewalk reproduce`: the paper's experiments, and a verdict on each claim and theorem. */
export async function reproducePaper(
  request: ReproduceRequest = {},
  watch: Watch = {},
): Promise<ReproduceResult> {
  const stepSizes = gridOf(request.eta ?? STEP_SIZES);
  threadCount(request.threads);
  const folder = request.out === undefined ? undefined : new OutputFolder(request.out);
  const { findings, workspace } = await compute(stepSizes, request, watch);
  const verdicts = {
    claims: judgeClaims(findings),
    theorems: judgeTheorems(findings, workspace.registry),
    stepSizes,
  };
  if (!folder) return { ...verdicts, files: [] };
  const { contentsOf } = await import('./output/contents.js');
  const contents = await contentsOf(request, verdicts, findings);
  // Drawing gives no pause in which a Ctrl-C could be heard.
  await new Promise(setImmediate);
  watch.signal?.throwIfAborted();
  return { ...verdicts, files: folder.write(contents) };
}

/** Plain Gibbs is always there, so `null` adds nothing. */
function gridOf(etas: readonly (number | null)[]): number[] {
  const numbers = [...new Set(etas)].filter((eta) => eta !== null);
  for (const eta of numbers) requirePositive('The step size eta', eta);
  if (numbers.length === 0)
    throw new InputError('--eta needs a step size. Give one, or leave it out.');
  return numbers.sort((a, b) => a - b);
}
