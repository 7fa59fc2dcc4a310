import type { Model, Registry } from '@cubewalk/core';
import type { Engine } from '@cubewalk/core/internal';
import { runIslandHere, type IslandRunner } from '@cubewalk/kernels/internal';
import type { CellResult, CellTask } from '../cells/types.js';
import { engineFor, type SamplerChoice } from '../engine/chains.js';
import { runTasks } from '../engine/tasks.js';
import type { Watch } from '../engine/watch.js';
import type { CaseSolver } from '../exact/elimination/elimination.js';
import { solveInTurn } from '../exact/elimination/running/in-turn.js';

/** Where the work on a model is done. No result depends on it, but for those that read the clock. */
export interface Host {
  /** Among how many threads it can share chains. */
  readonly threads: number;
  /** Lends `work` an engine, and frees it afterwards. */
  withEngine<Result>(work: (engine: Engine<SamplerChoice>) => Promise<Result>): Promise<Result>;
  analyzeCells(cells: readonly CellTask[], watch: Watch): Promise<CellResult[]>;
  readonly solveCases: CaseSolver;
  /** Lends `work` at most so many threads for the islands of a search, and frees them afterwards. */
  withIslands<Result>(
    most: number,
    work: (runners: readonly IslandRunner[]) => Promise<Result>,
  ): Promise<Result>;
}

/** The calling thread. */
export function inlineHost(registry: Registry, model: Model): Host {
  return {
    threads: 1,
    withEngine: (work) => work(engineFor(registry, model)),
    solveCases: (tasks, _bytes, watch) => solveInTurn(tasks, watch),
    withIslands: (_most, work) => work([runIslandHere]),
    async analyzeCells(cells, watch) {
      const { analyzeCell } = await import('../cells/cell.js');
      return runTasks(
        cells,
        { isParallel: false, run: (cell, report) => analyzeCell(registry, model, cell, report) },
        watch,
      );
    },
  };
}

/** Lends `work` an engine for a Gibbs sweep that is tempered or annealed, as `wrap` says. */
export function withSweepEngine<Setting, Result>(
  host: Host,
  wrap: (setting: Setting) => Omit<SamplerChoice, 'kernel'>,
  work: (engine: Engine<Setting>) => Promise<Result>,
): Promise<Result> {
  const choice = (setting: Setting): SamplerChoice => ({ kernel: 'gibbs-sweep', ...wrap(setting) });
  return host.withEngine((engine) =>
    work({
      sampler: (setting) => engine.sampler(choice(setting)),
      run: (setting, ...rest) => engine.run(choice(setting), ...rest),
      get segmentSeconds() {
        return engine.segmentSeconds;
      },
    }),
  );
}
