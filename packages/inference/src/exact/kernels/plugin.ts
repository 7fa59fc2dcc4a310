import type { Plugin } from '@cubewalk/core';
import { blockElimination, DEFAULT_WIDTH } from './block-elimination.js';
import { elimination } from './independent-draws.js';

export const eliminationPlugin: Plugin = {
  name: '@cubewalk/inference',
  kernels: {
    elimination: {
      summary: 'exact; independent draws by variable elimination, where that fits',
      parameters: {
        maxMemory: { type: 'number', min: 1, default: 1024, summary: 'MiB for each thread' },
      },
      categorical: true,
      create: (setup, { maxMemory }) => elimination(setup, maxMemory as number),
    },
    'block-elimination': {
      summary: 'exact; redraws blocks of low width by variable elimination, with true zeros',
      parameters: {
        width: {
          type: 'integer',
          min: 0,
          max: 16,
          default: DEFAULT_WIDTH,
          summary: "log₂ of the entries of a block's largest table",
        },
      },
      categorical: true,
      create: (setup, { width }) => blockElimination(setup, width as number),
    },
  },
};
