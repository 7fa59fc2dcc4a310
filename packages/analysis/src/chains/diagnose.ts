import { valueNames, variableNames, type Chain, type Model, type Run } from '@cubewalk/core';
import { entryNames, nested, overEntries } from '@cubewalk/core/internal';
import { marginalErrors } from './marginal-errors.js';
import { summarize, undefinedSummary, type Summary } from './summarize.js';
import { doubtsAbout, warningFor, type Doubt } from './warnings.js';

/** A run's estimates, with how far to trust them. The arrays go as `marginals` does. */
export interface Diagnosis {
  /** All the model's variables, the fixed ones too. */
  readonly variables: string[];
  /** The names of each variable's values, in a categorical model or one that names them. */
  readonly values?: string[][];
  /** P(+1), or P(1) in a 0/1 model. A categorical one has an entry for each value of each variable. */
  readonly marginals: (number | null)[];
  /** Of a categorical model: the same, by variable. */
  readonly probabilities?: (number | null)[][];
  readonly standardErrors: (number | null)[];
  /** The highest estimate of the marginal by any one chain, less the lowest. */
  readonly disagreement: (number | null)[];
  readonly logProb: Summary;
  readonly magnetization: Summary;
  /** The user's own, by name, where there are any. */
  readonly observables?: Record<string, Summary>;
  /** The share of the draws that break no hard constraint. Estimates come from those alone. */
  readonly feasibleShare: number | null;
  /** Nothing suggests that the chains have not mixed, or are too short. Bias is another matter. */
  readonly converged: boolean;
  readonly warnings: string[];
}

export interface DiagnoseOptions {
  /** What to try about a doubt, in place of the general advice. */
  readonly advice?: Partial<Record<Doubt['kind'], string>>;
}

export function diagnose(model: Model, run: Run, { advice }: DiagnoseOptions = {}): Diagnosis {
  const summary = (trace: (chain: Chain) => Float64Array): Summary =>
    summarize(run.chains.map((chain) => feasiblePart(trace(chain), chain.feasible)));
  const logProb = run.chains[0].logProb
    ? summary((chain) => chain.logProb as Float64Array)
    : undefinedSummary('the model is known only by its score');
  const magnetization = summary((chain) => chain.magnetization);
  const observed = Object.keys(run.chains[0].observables ?? {}).map((name): [string, Summary] => [
    name,
    summary(({ observables = {} }) => observables[name]),
  ]);
  const errors = marginalErrors(run, logProb.essBulk ?? undefined);
  const feasibleDraws = run.chains.map(({ blocks }) =>
    blocks.reduce((sum, { draws }) => sum + draws, 0),
  );
  const feasibleShare =
    feasibleDraws.reduce((sum, draws) => sum + draws) / (run.draws * run.chains.length);
  const variables = variableNames(model);
  const values = valueNames(model);
  const isFree = (_: unknown, index: number): boolean => !model.embedding?.fixed[index];
  const siteNames = entryNames(
    variables.filter(isFree),
    model.cardinalities && values?.filter(isFree),
  );

  const doubts = doubtsAbout({
    run,
    logProb,
    magnetization,
    observed,
    errors,
    feasibleDraws,
    feasibleShare,
    siteNames,
  });
  const byVariable = (bySite: Float64Array, ofFixed?: () => number): (number | null)[] => {
    const entries = overEntries(model, bySite, ofFixed);
    return entries.includes(NaN) ? entries.map(orNull) : entries;
  };
  const marginals = byVariable(run.marginals);
  return {
    variables,
    ...(values && { values }),
    marginals,
    ...nested(model, marginals),
    standardErrors: byVariable(errors.standardErrors, () => 0),
    disagreement: byVariable(errors.disagreement, () => 0),
    logProb,
    magnetization,
    ...(observed.length > 0 && { observables: Object.fromEntries(observed) }),
    feasibleShare: orNull(feasibleShare),
    converged: doubts.every(({ kind }) => kind === 'biased'),
    warnings: doubts.map((doubt) => warningFor(doubt, advice)),
  };
}

function orNull(value: number): number | null {
  return Number.isNaN(value) ? null : value;
}

/** A chain seen only in feasible states is a Markov chain again, with the true p as its law. */
function feasiblePart(trace: Float64Array, feasible: Uint8Array): Float64Array {
  return feasible.includes(0) ? trace.filter((_, draw) => feasible[draw] === 1) : trace;
}
