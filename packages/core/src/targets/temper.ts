import type { Model, Pairwise, Target, Tracker } from '../contracts/target.js';
import { requirePositive } from '../errors.js';
import { currentModel, deriveModel } from './define.js';
import { isTarget } from './model.js';

/** The model p^(1/temperature), with every capability that p has. */
export function temper<M extends Model>(model: M, temperature: number): M {
  requirePositive('The temperature', temperature);
  return temperature === 1 ? model : raise(model, 1 / temperature);
}

/** The model p^beta. Unlike a temperature, beta can give the uniform law, at 0. */
export function raise<M extends Model>(given: M, beta: number): M {
  const model = currentModel(given);
  const gradient = model.gradient?.bind(model);
  return deriveModel(model, {
    ...(isTarget(model) && raiseLogProb(model, beta)),
    ...(gradient && {
      gradient(x, out) {
        gradient(x, out);
        for (let i = 0; i < out.length; i++) out[i] *= beta;
      },
    }),
  });
}

function raiseLogProb(target: Target, beta: number): Partial<Target> {
  const track = target.track?.bind(target);
  const { hiddenLayer } = target;
  return {
    logProb: (x) => beta * target.logProb(x),
    track: track && ((x) => scaleTracker(track(x), beta)),
    pairwise: target.pairwise && scalePairwise(target.pairwise, beta),
    hiddenLayer: hiddenLayer && { ...hiddenLayer, power: beta * hiddenLayer.power },
  };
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
