import { InputError, type Seed } from '@cubewalk/core';
import type { Watch } from '@cubewalk/inference';
import { is, stepSize, WATCH_SCHEMA } from '@cubewalk/inference/internal';
import type { Placement } from '@cubewalk/node';
import { PLACEMENT_SCHEMA } from '@cubewalk/node/internal';
import { commandOf } from '@cubewalk/report/internal';
import type { Claim } from './claims/claim.js';
import { judgeClaims } from './claims/judge.js';
import { compute } from './compute.js';
import { STEP_SIZES } from './experiments.js';
import { OutputFolder } from './output/folder.js';
import { judgeTheorems, type Theorem } from './theorems.js';

export interface ReproduceOptions extends Placement, Watch {
  /**
   * A folder for `index.html`, the figures and the numbers. It is made if it is not there.
   * @default none
   * @example 'paper'
   */
  readonly out?: string;
  /**
   * The step sizes. The paper's two factors always get their own too.
   * @default 16 from 0.15 to 4
   * @example [0.2, 0.5, 2]
   */
  readonly eta?: readonly (number | null)[];
  /**
   * By path or package name. The experiments use none.
   * @default []
   */
  readonly plugins?: readonly string[];
  /**
   * Only shown, since nothing is random.
   * @default none
   */
  readonly seed?: Seed;
}

const SCHEMA: is.Schema<ReproduceOptions> = {
  ...PLACEMENT_SCHEMA,
  ...WATCH_SCHEMA,
  out: is.text,
  eta: is.listOf(stepSize),
  plugins: is.listOf(is.text),
  seed: is.seed,
};

export interface ReproduceResult {
  readonly claims: Claim[];
  readonly theorems: Theorem[];
  readonly stepSizes: number[];
  /** What was written, with the page first. */
  readonly files: string[];
}

/**
 * Computes the paper's experiments exactly, and gives a verdict on each claim and theorem.
 * @example
 * const { claims, theorems } = await reproduce({ out: 'paper' });
 */
export async function reproduce(options: ReproduceOptions = {}): Promise<ReproduceResult> {
  const { out, eta, plugins, seed, threads, redis, ...watch } = is.checked(options, SCHEMA);
  const stepSizes = gridOf(eta ?? STEP_SIZES);
  const folder = out === undefined ? undefined : new OutputFolder(out);
  const { findings, registry } = await compute(stepSizes, plugins, { threads, redis }, watch);
  const verdicts = {
    claims: judgeClaims(findings),
    theorems: judgeTheorems(findings, registry),
    stepSizes,
  };
  if (!folder) return { ...verdicts, files: [] };
  const { contentsOf } = await import('./output/contents.js');
  const command = commandOf('reproduce', { eta, plugins, seed }, '--out paper');
  const contents = await contentsOf(verdicts, findings, command, seed);
  // Drawing gives no pause in which a Ctrl-C could be heard.
  await new Promise(setImmediate);
  watch.signal?.throwIfAborted();
  return { ...verdicts, files: folder.write(contents) };
}

/** Plain Gibbs is always there, so `null` adds nothing. */
function gridOf(etas: readonly (number | null)[]): number[] {
  const numbers = [...new Set(etas)].filter((eta) => eta !== null);
  if (numbers.length === 0)
    throw new InputError('--eta needs a step size. Give one, or leave it out.');
  return numbers.sort((a, b) => a - b);
}
