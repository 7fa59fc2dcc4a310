// A cell is the exact analysis of one kernel, with one score and one step size.
import type { Analysis } from '@cubewalk/analysis/exact';
import type { Spec } from '@cubewalk/core';

/** A kernel with what it takes, and `null` for what it does not. */
export interface Choice {
  readonly kernel: Spec;
  readonly score: Spec | null;
  readonly eta: number | null;
}

export interface CellName extends Choice {
  readonly kernel: string;
  readonly score: string | null;
}

export interface SkippedCell extends CellName {
  readonly reason: string;
}

export interface CellOptions {
  /**
   * Also find each kernel's contraction coefficient.
   * @default false
   */
  readonly contraction?: boolean;
  /**
   * Also check the paper's bounds.
   * @default false
   */
  readonly bounds?: boolean;
}

/** Plain JSON, so that it can travel. */
export interface Cell {
  readonly choice: Choice;
  readonly options: CellOptions;
}

/** With rough costs, by which a host shares the work. */
export interface CellTask extends Cell {
  readonly seconds: number;
  readonly bytes: number;
}

export interface CellResult extends CellName, Omit<Analysis, 'stationaryLaw'> {
  /** Whether the kernel claims to leave the target invariant. */
  readonly exact: boolean;
}
