import { Random, Registry, temper, type Kernel, type Plugin, type Target } from '@cubewalk/core';
import { kernelsPlugin } from '@cubewalk/kernels';
import { scoresPlugin } from '@cubewalk/scores';
import { pairwise } from '@cubewalk/targets';
import dlmcPlugin from 'cubewalk-plugin-dlmc';
import type { Choice, ModelName, Settings } from '../messages.js';

export const plugins = [dlmcPlugin as Plugin];
export const registry = new Registry([scoresPlugin, kernelsPlugin, ...plugins]);

const COUPLINGS: Record<ModelName, (random: Random) => number> = {
  ferromagnet: () => 1,
  antiferromagnet: () => -1,
  glass: (random) => random.spin(),
};

/** A lattice that wraps around, except along a side of two sites. */
export function latticeOf(
  { model, temperature }: Pick<Settings, 'model' | 'temperature'>,
  rows: number,
  cols: number,
): Target {
  const random = Random.fromSeed(model);
  const edges: number[][] = [];
  for (let row = 0; row < rows; row++) {
    for (let col = 0; col < cols; col++) {
      const link = (r: number, c: number): number =>
        edges.push([row * cols + col, (r % rows) * cols + (c % cols), COUPLINGS[model](random)]);
      if (rows > 2 || row === 0) link(row + 1, col);
      if (cols > 2 || col === 0) link(row, col + 1);
    }
  }
  return temper(pairwise({ edges }), temperature);
}

/** The choice with only what its kernel needs, so that equal kernels have equal choices. */
export function reduced({ kernel, score }: Choice, eta: number) {
  const { takes } = registry.entry('kernels', kernel);
  return {
    kernel,
    score: takes?.score ? score : null,
    eta: takes?.eta === 'required' ? eta : null,
  };
}

export function kernelOf(choice: Choice, eta: number, target: Target): Kernel {
  return registry.createKernel(reduced(choice, eta), target);
}
