import { initialStates, InputError, samplerOf, type ChainState, type Target } from '@cubewalk/core';
import { gibbsSweep } from '@cubewalk/kernels';
import { SIDE, type Catalogue, type Frame, type FrameRequest } from '../messages.js';
import { LiveChains } from './live-chains.js';
import { kernelOf, latticeOf, reduced, registry } from './models.js';

const CHAINS = 4;
const OPENING_SWEEPS = 200;
const MAX_MILLISECONDS_PER_FRAME = 30;

/** The kernels that can run on a large lattice. The others refuse it. */
function catalogue(): Catalogue {
  const target = latticeOf({ model: 'ferromagnet', temperature: 1 }, SIDE, SIDE);
  const kernels = registry.names('kernels').flatMap((name) => {
    try {
      kernelOf({ kernel: name, score: 'glauber' }, 1, target);
    } catch (error) {
      if (InputError.is(error)) return [];
      throw error;
    }
    const { summary, takes } = registry.entry('kernels', name);
    return [{ name, summary, takesScore: Boolean(takes?.score) }];
  });
  return { kernels, scores: registry.names('scores') };
}

/** Far from equilibrium an adjusted kernel can reject every move, so Gibbs sweeps come first. */
function opening(target: Target, seed: number): ChainState[] {
  const batch = samplerOf(target, gibbsSweep({ target })).createBatch(CHAINS);
  batch.load(initialStates(target.dimension, CHAINS, seed, 'random'));
  batch.advance(OPENING_SWEEPS);
  return batch.save();
}

let run = { key: '', step: 0 };
let panels: { key: string; chains: LiveChains }[] = [];

/** Builds anew what the settings have changed. The chains resume from where they are. */
function adopt({ settings, seed }: FrameRequest): void {
  const { model, temperature, eta, choices } = settings;
  const runKey = `${model} ${seed}`;
  const keys = choices.map((choice) => JSON.stringify([runKey, temperature, reduced(choice, eta)]));
  if (keys.every((key, side) => key === panels[side]?.key)) return;

  const target = latticeOf(settings, SIDE, SIDE);
  const fresh = runKey === run.key ? undefined : opening(target, seed);
  if (fresh) run = { key: runKey, step: 0 };
  panels = keys.map((key, side) => {
    if (key === panels[side]?.key) return panels[side];
    const kernel = kernelOf(choices[side], eta, target);
    return { key, chains: new LiveChains(target, kernel, fresh ?? panels[side].chains.save()) };
  });
}

onmessage = ({ data: request }: MessageEvent<FrameRequest>) => {
  adopt(request);
  const deadline = performance.now() + MAX_MILLISECONDS_PER_FRAME;
  for (let done = 0; done < request.steps && performance.now() < deadline; done++) {
    for (const { chains } of panels) chains.step();
    run.step++;
  }
  const frames = panels.map(({ chains }) => chains.frame());
  postMessage({ seed: request.seed, step: run.step, panels: frames } satisfies Frame);
};
postMessage(catalogue());
