export interface KernelResult {
  readonly kernel: string;
  readonly score: string | null;
  readonly eta: number | null;
  /** False for a biased kernel, whose ESS is that of a law other than the target. */
  readonly exact: boolean;
  /** Bulk ESS of log p or of the magnetisation, whichever is lower, after warm-up. */
  readonly essPerSecond: number | null;
  /** An evaluation is one log p, one gradient, or one site's flip gain. */
  readonly essPerEvaluation: number | null;
  /** The higher of the two. */
  readonly rhat: number | null;
  /** Without this, the ESS figures may be far too high, and `doubt` says why. */
  readonly converged: boolean;
  readonly doubt: string | null;
  readonly acceptanceRate: number | null;
  /** Of all chains together. */
  readonly stepsPerSecond: number | null;
  readonly evaluationsPerStep: number | null;
  readonly path: string | null;
}

export type Winner = Pick<KernelResult, 'kernel' | 'score' | 'eta'>;

export interface Verdict {
  /** By ESS per second, among the exact kernels that converged. */
  readonly winner: Winner | null;
  readonly winnerPerEvaluation: Winner | null;
  readonly warnings: string[];
}

export function ranked(results: readonly KernelResult[]): KernelResult[] {
  const group = ({ converged, exact }: KernelResult): number =>
    (converged ? 0 : 2) + (exact ? 0 : 1);
  return [...results].sort(
    (a, b) => group(a) - group(b) || (b.essPerSecond ?? 0) - (a.essPerSecond ?? 0),
  );
}

export function verdict(results: readonly KernelResult[]): Verdict {
  const eligible = results.filter(({ converged, exact }) => converged && exact);
  function bestBy(measure: 'essPerSecond' | 'essPerEvaluation'): Winner | null {
    const [best] = eligible
      .filter((result) => result[measure])
      .sort((a, b) => (b[measure] ?? 0) - (a[measure] ?? 0));
    return best ? { kernel: best.kernel, score: best.score, eta: best.eta } : null;
  }
  const warning = results.some(({ exact }) => exact)
    ? 'No exact kernel converged, so there is no winner. Allow more time with --time-limit; ' +
      'a model with barriers needs "sample --tempering".'
    : 'No exact kernel ran, so there is no winner: the ESS of a biased one says nothing of its bias.';
  return {
    winner: bestBy('essPerSecond'),
    winnerPerEvaluation: bestBy('essPerEvaluation'),
    warnings: eligible.length > 0 ? [] : [warning],
  };
}
