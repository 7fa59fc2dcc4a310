import { analysisScope, analyzeKernel } from '@cubewalk/analysis/exact';
import type { Model, Registry } from '@cubewalk/core';
import { effortOf, overallProgress } from './effort.js';
import { nameOf } from './messages.js';
import type { Cell, CellResult } from './types.js';

export function analyzeCell(
  registry: Registry,
  model: Model,
  { choice, options }: Cell,
  onProgress?: (fraction: number) => void,
): CellResult {
  const kernel = registry.createKernel(choice, model);
  const effort = effortOf(model, kernel, analysisScope(model, kernel), options);
  const analysis = analyzeKernel(model, kernel, {
    ...options,
    onProgress: onProgress && overallProgress(effort, onProgress),
  });
  const result = { ...nameOf(choice), exact: kernel.exact === true, ...analysis };
  delete (result as { stationaryLaw?: unknown }).stationaryLaw;
  return result;
}
