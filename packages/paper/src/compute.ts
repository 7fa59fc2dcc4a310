import type { Registry } from '@cubewalk/core';
import type { CellResult, Watch } from '@cubewalk/inference';
import { createRegistry, type CellOptions, type CellTask } from '@cubewalk/inference/internal';
import { planGrid } from '@cubewalk/inference/internal/cells';
import type { Placement } from '@cubewalk/node';
import { analyzeCells, fitAddressSpace, loadPlugins, Workspace } from '@cubewalk/node/internal';
import {
  anchoredChoices,
  EXPERIMENTS,
  SCORES,
  THEOREM_TARGETS,
  type Findings,
} from './experiments.js';

type TargetCell = CellTask & { readonly target: string };

/** The cells that `analyze` would make of each model. */
function cellsOf(registry: Registry, etas: readonly number[]): TargetCell[] {
  function cellsFor(target: string, options: CellOptions, anchor?: number): TargetCell[] {
    const model = registry.createTarget(target);
    const extra = anchor === undefined || etas.includes(anchor) ? [] : anchoredChoices(anchor);
    const grids = [
      { score: SCORES, eta: [null, ...etas] },
      ...extra.map(({ score, ...rest }) => ({ ...rest, score: score ?? undefined })),
    ];
    return grids
      .flatMap((grid) => planGrid(registry, model, grid, options).cells)
      .map((cell) => ({ ...cell, target }));
  }
  return [
    ...EXPERIMENTS.flatMap(({ target, anchor }) => cellsFor(target, {}, anchor)),
    ...THEOREM_TARGETS.flatMap((target) => cellsFor(target, { bounds: true })),
  ];
}

export async function compute(
  etas: readonly number[],
  given: readonly string[] | undefined,
  placement: Placement,
  watch: Watch,
): Promise<{ findings: Findings; registry: Registry }> {
  fitAddressSpace(watch.onNote);
  const { plugins, urls } = await loadPlugins(given);
  const registry = createRegistry(plugins);
  const resources = { plugins: urls, files: new Map(), modules: new Map() };
  const cells = cellsOf(registry, etas);
  const results = await analyzeCells(
    cells.map((cell) => ({ ...cell, model: { source: { named: cell.target } } })),
    resources,
    placement,
    watch,
    new Workspace(registry, resources),
  );
  const findings = new Map(cells.map(({ target }) => [target, [] as CellResult[]]));
  results.forEach((result, i) => findings.get(cells[i].target)?.push(result));
  return { findings, registry };
}
