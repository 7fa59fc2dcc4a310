import { createRegistry } from '@cubewalk/inference/internal';

/** The built-in targets, scores, kernels and formats. */
export const builtIns = createRegistry();
