import {
  type Factor,
  type Model,
  type PairTables,
  type Pairwise,
  type Target,
  type Tracker,
  type ValueTracker,
} from '../contracts/target.js';
import { InputError, requirePositive } from '../errors.js';
import { stateSpace } from '../states/state-space.js';
import { batched } from './batched.js';
import { currentModel, deriveModel } from './define.js';
import { ownDenoiser } from './denoiser.js';
import { ownFactorGraph } from './factor-graph.js';
import { lazyFactor, ownFactors } from './factors.js';
import { isTarget, modelName, ownBatch } from './model.js';

/** The model p^(1/temperature), with every capability that p has. */
export function temper<M extends Model>(model: M, temperature: number): M {
  requirePositive('The temperature', temperature);
  return temperature === 1 ? model : raise(model, 1 / temperature);
}

/** The model p^beta. Unlike a temperature, beta can give the uniform law, at 0. */
export function raise<M extends Model>(given: M, beta: number): M {
  const model = currentModel(given);
  const gradient = model.gradient?.bind(model);
  if (!isTarget(model) && ownDenoiser(model)) {
    throw new InputError(
      `A denoiser knows only the law that it was trained on, so ${modelName(model)} takes no temperature.`,
    );
  }
  const raised = deriveModel(model, {
    ...(ownDenoiser(model) && { denoise: undefined }),
    ...(isTarget(model) && raiseLogProb(model, beta)),
    ...(gradient && {
      gradient(x, out) {
        gradient(x, out);
        for (let i = 0; i < out.length; i++) out[i] *= beta;
      },
    }),
  });
  return batched(raised);
}

function raiseLogProb(target: Target, beta: number): Partial<Target> {
  const track = target.track?.bind(target);
  const trackValues = target.trackValues?.bind(target);
  const factors = ownFactors(target);
  const evaluateBatch = ownBatch(target);
  const graph = ownFactorGraph(target);
  const { hiddenLayer, pairTables } = target;
  return {
    logProb: (x) => beta * target.logProb(x),
    evaluateBatch:
      evaluateBatch &&
      ((states, logProbs, gradients) => {
        evaluateBatch(states, logProbs, gradients);
        for (const numbers of [logProbs, ...(gradients ?? [])])
          for (let i = 0; i < numbers.length; i++) numbers[i] *= beta;
      }),
    track: track && ((x) => scaleTracker(track(x), beta)),
    pairwise: target.pairwise && scalePairwise(target.pairwise, beta),
    trackValues: trackValues && ((x) => scaleValueTracker(trackValues(x), beta, target)),
    pairTables: pairTables && scalePairTables(pairTables, beta),
    factors: factors && (() => Array.from(factors(), (factor) => scaleFactor(factor, beta))),
    factorGraph: graph && { ...graph, values: graph.values.map((value) => beta * value) },
    hiddenLayer: hiddenLayer && { ...hiddenLayer, power: beta * hiddenLayer.power },
  };
}

/** A zero stays one, also at β = 0. */
function scaleFactor(factor: Factor, beta: number): Factor {
  return lazyFactor(factor.sites, () =>
    Float64Array.from(factor.logs, (log) => (log === -Infinity ? log : beta * log)),
  );
}

function scaleTracker(tracker: Tracker, beta: number): Tracker {
  return {
    spins: tracker.spins,
    flipGain: (site) => beta * tracker.flipGain(site),
    flip: (site) => tracker.flip(site),
  };
}

function scalePairwise(pairwise: Pairwise, beta: number): Pairwise {
  return {
    offsets: pairwise.offsets,
    neighbours: pairwise.neighbours,
    constant: beta * pairwise.constant,
    fields: pairwise.fields.map((field) => beta * field),
    couplings: pairwise.couplings.map((coupling) => beta * coupling),
  };
}

function scaleValueTracker(tracker: ValueTracker, beta: number, target: Target): ValueTracker {
  const space = stateSpace(target);
  return {
    state: tracker.state,
    gains(site, out) {
      tracker.gains(site, out);
      for (let k = space.cardinality(site) - 1; k >= 0; k--) out[k] *= beta;
    },
    set: (site, value) => tracker.set(site, value),
  };
}

function scalePairTables(form: PairTables, beta: number): PairTables {
  const { offsets, neighbours, tableStarts } = form;
  const [fields, tables] = [form.fields, form.tables].map((terms) =>
    terms.map((term) => beta * term),
  );
  return { offsets, neighbours, tableStarts, constant: beta * form.constant, fields, tables };
}
