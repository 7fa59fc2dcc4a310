import { drive, type DriveHooks, type Engine, type Plan } from '@cubewalk/core/internal';
import type * as inference from '@cubewalk/inference';
import {
  is,
  SAMPLE_SCHEMA,
  sampleProblem,
  type ChainRunner,
  type ChosenKernel,
  type Problem,
  type SamplerChoice,
} from '@cubewalk/inference/internal';
import {
  Checkpoint,
  fileStore,
  formerDefaultKernel,
  redisStore,
  type CheckpointStore,
} from '../checkpoint/checkpoint.js';
import { fingerprint, observablesFingerprint } from '../checkpoint/fingerprint.js';
import { withCluster } from '../engine/host.js';
import { clusterEngine } from '../engine/pooled-engine.js';
import { sha256 } from '../files/hash.js';
import { outputFile } from '../files/output-file.js';
import { PLACEMENT_SCHEMA, type Placement } from '../jobs/pool.js';
import type { OpenModel, TargetSource } from '../model/open-model.js';
import { loadObservables, OBSERVE_SCHEMA, type ObserveOptions } from '../modules/observables.js';
import { DRAWS_EXTENSIONS, requireArrayNames, writeDraws } from '../outputs/draws-file.js';
import { Spool } from '../outputs/spool.js';
import { readInit } from './initial-states.js';
import { answer, NODE_SCHEMA, openProblem, type ModelOptions } from './open-problem.js';

export interface SampleOptions
  extends
    Omit<inference.SampleOptions, 'plugins' | 'init' | 'observe'>,
    ModelOptions,
    ObserveOptions,
    Placement {
  /**
   * A rule's name, states, one state as text, or a file: with one state per line, or from
   * `optimize`. A state has the model's own values, for all its variables.
   * @default 'spread'
   * @example 'best.csv'
   */
  readonly init?: string | readonly ArrayLike<number>[];
  /**
   * A `.npy` or `.csv` file for the draws, or a `.npz` file for those with log p and the observables.
   * @default none
   * @example 'draws.npy'
   */
  readonly out?: string;
  /**
   * A file in which progress is saved, and from which the same call resumes.
   * @default none
   * @example 'run.checkpoint'
   */
  readonly checkpoint?: string;
}

const SCHEMA: is.Schema<SampleOptions> = {
  ...SAMPLE_SCHEMA,
  ...NODE_SCHEMA,
  ...PLACEMENT_SCHEMA,
  ...OBSERVE_SCHEMA,
  init: is.either(is.text, SAMPLE_SCHEMA.init),
  out: is.text,
  checkpoint: is.text,
};

/**
 * Marginals with error bars and warnings, on as many threads as pay.
 * @example
 * const { marginals } = await sample('network.uai', { chains: 16, out: 'draws.npy' });
 */
export async function sample(
  target: TargetSource,
  options: SampleOptions = {},
): Promise<inference.SampleResult> {
  const { init, ...valid } = is.checked(options, SCHEMA);
  const { redis, checkpoint, tempering = false, seed, onNote } = valid;
  const output = outputFile(valid.out, DRAWS_EXTENSIONS);
  const observe = await loadObservables(valid.observe);
  if (output) requireArrayNames(output, observe);
  const problem = await openProblem(target, valid);
  const states = typeof init === 'string' ? await readInit(init, problem.model) : init;

  let drawsFile: string | null = null;
  const runChains: ChainRunner = async (chosen, plan, hooks) => {
    const spool = output && new Spool(output, plan.chains);
    const given = { tempering, keepsDraws: spool !== undefined, seed, observe };
    const settings = (): Settings => settingsOf(problem, chosen, plan, given);
    try {
      const run = await runSaved(
        problem,
        { chosen, plan, hooks },
        { redis, checkpoint, spool, settings, onNote },
      );
      if (output && spool) drawsFile = writeDraws(output, spool, problem.model, run);
      return run;
    } finally {
      spool?.close();
    }
  };
  const kernel = valid.kernel ?? (checkpoint ? formerDefaultKernel(checkpoint) : undefined);
  const result = await answer((opened, asked) => sampleProblem(opened, asked, runChains), problem, {
    ...valid,
    kernel,
    observe,
    init: states,
  });
  return { ...result, drawsFile };
}

type Settings = Record<string, unknown>;

interface Saving extends Pick<SampleOptions, 'redis' | 'checkpoint' | 'onNote'> {
  readonly spool?: Spool;
  /** Expensive on a large model, and needed only by a run that is saved. */
  readonly settings: () => Settings;
}

/** Drives a run on threads or on a cluster, from where an earlier one stopped if that is known. */
function runSaved(
  problem: Problem & OpenModel,
  { chosen, plan, hooks }: { chosen: ChosenKernel; plan: Plan; hooks: DriveHooks<SamplerChoice> },
  { redis, checkpoint: path, spool, onNote, ...saving }: Saving,
): ReturnType<ChainRunner> {
  const settings = redis === undefined && path === undefined ? {} : saving.settings();
  const files = path === undefined ? [] : [fileStore(path)];

  async function run(
    engine: Engine<SamplerChoice>,
    stores: CheckpointStore[],
  ): ReturnType<ChainRunner> {
    const checkpoint = stores.length > 0 ? new Checkpoint(stores, settings, spool) : undefined;
    const earlier = checkpoint?.earlier;
    if (earlier) onNote?.(`Resuming from ${earlier.from}, at draw ${earlier.state.draws}.`);
    const onDraws: typeof hooks.onDraws = (records) => {
      spool?.append(Buffer.concat(records.map(({ packed }) => packed)));
      hooks.onDraws?.(records);
    };
    const driven = await drive(problem.model, engine, chosen.tuner, plan, {
      ...hooks,
      resume: earlier?.state,
      onState: (state) => checkpoint?.offer(state),
      onDraws: spool ? onDraws : hooks.onDraws,
    });
    checkpoint?.flush();
    return driven;
  }

  if (redis === undefined) return problem.host.withEngine((engine) => run(engine, files));
  return withCluster(problem.portable().resources, { redis, run: settings, onNote }, async (pool) =>
    run(clusterEngine(problem, pool), [...files, await redisStore(pool)]),
  );
}

/** All that decides the draws, under the names that a refusal shows. Checkpoints store them. */
function settingsOf(
  { model, spec, facts }: OpenModel,
  { kernel, score, eta }: ChosenKernel,
  { chains, draws, thin, warmup, init, timeLimit }: Plan,
  given: {
    tempering: boolean;
    keepsDraws: boolean;
    seed: SampleOptions['seed'];
    observe: inference.Observables;
  },
): Settings {
  return {
    temperature: facts.temperature,
    model: fingerprint(model, spec),
    tempering: given.tempering,
    ...{
      kernel,
      score,
      eta,
      chains,
      draws: draws ?? null,
      thin: thin ?? null,
      warmup: warmup ?? null,
    },
    init: typeof init === 'string' ? init : `states ${sha256(JSON.stringify(init)).slice(0, 12)}`,
    'time budget': draws === undefined ? timeLimit : null,
    'draws kept for --out': given.keepsDraws,
    observables: observablesFingerprint(model, given.observe),
    seed: given.seed === undefined ? undefined : String(given.seed),
  };
}
