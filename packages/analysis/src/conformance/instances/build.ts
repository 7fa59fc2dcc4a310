// Builds the cases of a target, a score or a kernel from one set of its parameters.
import {
  isTarget,
  Random,
  samplerOf,
  type KernelChoice,
  type Model,
  type ParsedSpec,
  type Registry,
  type Spec,
} from '@cubewalk/core';
import { written } from '../compare.js';
import { kernelCase, startsOf, type KernelCase } from '../kernel/case.js';
import type { Probe } from '../probes/targets.js';
import { explain, type Case } from '../rule.js';
import type { ScoreCase } from '../score-rules.js';
import { isEnumerated, statesOf } from '../states.js';
import type { TargetCase } from '../target/case.js';
import { specLabel, type Attempt } from './find.js';

/** From a few flips in a hundred to one in three. */
const STEP_SIZES = [1.1, 3, 0.5];
/** A guess beyond this many sites is checked only for want of any other. */
const LARGEST_UNASKED = 1024;

export function targetCase(label: string, target: Model, random: Random): TargetCase {
  const states = statesOf(target, random);
  const how = isEnumerated(target) ? '' : ` (${states.length} sampled states)`;
  return { label: label + how, target, states } as TargetCase;
}

export function buildTarget(
  registry: Registry,
  spec: ParsedSpec,
  random: Random,
): Attempt<TargetCase> {
  const rebuild = (): Model => registry.createTarget(spec);
  const model = rebuild();
  const instance = { ...targetCase(specLabel(spec), model, random), rebuild };
  const computes = instance.states.some((x) => {
    try {
      const value = isTarget(model)
        ? model.logProb(x.slice())
        : written(model.gradient.bind(model), x, model)[0];
      return Number.isFinite(value);
    } catch {
      return false;
    }
  });
  const { dimension } = model;
  const isSmall = dimension > 1 && isEnumerated(model);
  const size = isSmall ? 'small' : dimension <= LARGEST_UNASKED ? 'larger' : 'huge';
  return { cases: [instance], kind: computes ? size : 'broken' };
}

/** One way to build a score or a kernel. `use` runs it once, and tells whether that gave numbers. */
interface Candidate<C> {
  readonly label: string;
  create(): C;
  use(instance: C): boolean;
}

/**
 * An error from `create` is a refusal of that target. A TypeError at first use is what comes of
 * reaching for a capability that the target lacks, and counts as a clumsy refusal.
 */
function accepted<C extends Case>(candidates: readonly Candidate<C>[]): Attempt<C> {
  const cases: C[] = [];
  const refusals: unknown[] = [];
  let computes = false;
  let crash: string | undefined;
  for (const { label, create, use } of candidates) {
    let instance: C | undefined;
    try {
      instance = create();
      if (use(instance)) computes = true;
    } catch (error) {
      const crashed = error instanceof TypeError;
      if (crashed) crash ??= `On ${label}: ${explain(error)}`;
      if (crashed || !instance) {
        refusals.push(error);
        continue;
      }
    }
    cases.push(instance);
  }
  if (cases.length === 0) throw refusals[0];
  return { cases, kind: computes ? 'small' : 'broken', crash };
}

export function buildScore(
  registry: Registry,
  spec: ParsedSpec,
  probes: readonly Probe[],
  random: Random,
): Attempt<ScoreCase> {
  return accepted<ScoreCase>(
    probes.map(({ label: probe, target }) => {
      const label = `${probe} with ${specLabel(spec)}`;
      const rebuild = (): ScoreCase['score'] => registry.createScore(spec, target);
      const states = statesOf(target, random);
      return {
        label,
        create: () => ({ label, target, states, score: rebuild(), rebuild }),
        use: ({ score }) => written(score, states[0], target).every(Number.isFinite),
      };
    }),
  );
}

export function buildKernel(
  registry: Registry,
  kernel: ParsedSpec,
  probes: readonly Probe[],
  scores: readonly Spec[],
): Attempt<KernelCase> {
  const { takes = {} } = registry.entry('kernels', kernel);
  const etas = [...(takes.eta === 'required' ? [] : [null]), ...(takes.eta ? STEP_SIZES : [])];
  const choices: KernelChoice[] = (takes.score ? scores : [null]).flatMap((score) =>
    etas.map((eta) => ({ kernel, score, eta })),
  );
  return accepted<KernelCase>(
    probes.flatMap(({ label: probe, target }) =>
      choices.map((choice) => {
        const label = `${probe} with ${choiceText(choice)}`;
        return {
          label,
          create: () => kernelCase(label, target, () => registry.createKernel(choice, target)),
          use({ kernel, states }) {
            const batch = samplerOf(target, { ...kernel, tuned: undefined }).createBatch(1);
            batch.load(startsOf(states.slice(0, 1), new Random(Uint32Array.of(1, 2, 3, 4))));
            batch.advance(1);
            return true;
          },
        };
      }),
    ),
  );
}

function choiceText({ kernel, score, eta }: KernelChoice): string {
  const parts = [specLabel(kernel), score && `score ${specLabel(score)}`, eta && `eta ${eta}`];
  return parts.filter(Boolean).join(', ');
}
