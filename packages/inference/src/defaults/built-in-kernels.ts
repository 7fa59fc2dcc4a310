import type { Registry } from '@cubewalk/core';
import { kernelsPlugin } from '@cubewalk/kernels';
import { eliminationPlugin } from '../exact/kernels/plugin.js';

/** False where a plugin has taken the name, so that a default must not count on what it means. */
export function isBuiltInKernel(registry: Registry, name: string): boolean {
  const entry = registry.entry('kernels', name);
  return [kernelsPlugin, eliminationPlugin].some(({ kernels }) => kernels?.[name] === entry);
}
