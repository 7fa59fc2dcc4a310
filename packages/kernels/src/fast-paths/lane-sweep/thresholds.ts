// Chooses among the three fast loops, and keeps their tables ready. All give the same spins, so the
// choice may depend on anything: on the lanes beside a chain, or on how long a temperature has lasted.
import { Loop } from './assembly/layout.js';

/** A table for each site takes as long to fill as it saves in about half so many sweeps. */
const PATIENCE = 64;

export interface TableCalls {
  tabulateFields(beta: number, reach: number): number;
  tabulatePatterns(beta: number): void;
}

export class Thresholds {
  private fields = { beta: NaN, serve: false };
  private patternBeta = NaN;
  private streak = { beta: NaN, sweeps: 0 };

  constructor(
    private readonly calls: TableCalls,
    /** The strongest field in units, where the weights are integers. */
    private readonly reach: number | undefined,
    private readonly hasPatterns: boolean,
  ) {}

  /** The loop for the next sweeps of lanes with these βs. */
  loopFor(betas: Float64Array, sweeps: number): Loop {
    const beta = betas[0];
    for (let lane = 1; lane < betas.length; lane++) if (betas[lane] !== beta) return Loop.Bounds;
    if (this.fieldsServe(beta)) return Loop.Fields;
    return this.patternsServe(beta, sweeps) ? Loop.Patterns : Loop.Bounds;
  }

  private fieldsServe(beta: number): boolean {
    if (this.reach !== undefined && beta !== this.fields.beta) {
      this.fields = { beta, serve: this.calls.tabulateFields(beta, this.reach) !== 0 };
    }
    return this.fields.serve;
  }

  private patternsServe(beta: number, sweeps: number): boolean {
    if (!this.hasPatterns || beta === this.patternBeta) return this.hasPatterns;
    if (beta !== this.streak.beta) this.streak = { beta, sweeps: 0 };
    if ((this.streak.sweeps += sweeps) < PATIENCE) return false;
    this.calls.tabulatePatterns((this.patternBeta = beta));
    this.streak.sweeps = 0;
    return true;
  }
}
