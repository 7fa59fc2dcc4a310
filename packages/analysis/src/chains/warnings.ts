import type { Run } from '@cubewalk/core';
import { roundingDoubt } from '@cubewalk/core/internal';
import type { MarginalErrors } from './marginal-errors.js';
import { MIN_DRAWS, type Summary } from './summarize.js';

const ADVICE = {
  empty: 'Allow more time, or shorten the warm-up.',
  infeasible: 'Run longer, or start from a feasible state.',
  disagree: 'The estimates and their errors are not to be trusted. Run longer, or with tempering.',
  frozen: 'Start the chains from different states, or take a kernel that moves more.',
  short: 'The error bars are rough. Take more draws, or more steps between draws.',
  rejected: 'Take a smaller step size, or have it tuned.',
  rounded: 'Fix the variables that huge weights pin, or scale those weights down.',
  biased: 'A smaller step size lessens the bias, and an adjusted kernel has none.',
};

export interface Doubt {
  readonly kind: keyof typeof ADVICE;
  readonly finding: string;
}

export interface Evidence {
  readonly run: Run;
  readonly logProb: Summary;
  readonly magnetization: Summary;
  readonly observed: readonly (readonly [name: string, Summary])[];
  readonly errors: MarginalErrors;
  /** Of each chain. */
  readonly feasibleDraws: readonly number[];
  readonly feasibleShare: number;
  readonly siteNames: readonly string[];
}

// The first two are the limits that Vehtari et al. (2021) advise.
const LARGEST_RHAT = 1.01;
const SMALLEST_ESS = 400;
/** Looser, since it is the worst of many variables, and where a higher R-hat is no mere noise. */
const CLEAR_RHAT = 1.05;
const LOWEST_ACCEPTANCE = 0.01;

export function warningFor({ kind, finding }: Doubt, advice: Partial<typeof ADVICE> = {}): string {
  return `${finding} ${advice[kind] ?? ADVICE[kind]}`;
}

export function doubtsAbout(evidence: Evidence): Doubt[] {
  // Each of the first group explains the ones after it, so only one of them is told.
  const mixing =
    missingDraws(evidence) ??
    disagreement(evidence) ??
    frozen(evidence) ??
    fewEffectiveDraws(evidence);
  return [rejection(evidence), mixing, rounding(evidence), bias(evidence)].filter(
    (doubt) => doubt !== undefined,
  );
}

function missingDraws({ run, feasibleDraws, feasibleShare }: Evidence): Doubt | undefined {
  if (run.draws === 0) {
    return {
      kind: 'empty',
      finding: 'The run ended before its first draw, so there is no estimate.',
    };
  }
  if (run.draws < MIN_DRAWS) {
    return {
      kind: 'short',
      finding: `Too few effective draws: ${run.draws} a chain cannot show convergence.`,
    };
  }
  if (feasibleShare === 0) {
    return {
      kind: 'infeasible',
      finding: 'No draw met all hard constraints, so there is no estimate.',
    };
  }
  const starved = feasibleDraws.filter((draws) => draws < MIN_DRAWS).length;
  if (starved === 0) return undefined;
  const finding = `${starved} of ${feasibleDraws.length} chains have next to no feasible draws, so the estimates cannot be checked.`;
  return { kind: 'infeasible', finding };
}

function summaries({ logProb, magnetization, observed }: Evidence): [string, Summary][] {
  return [
    ['log p', logProb],
    ['the magnetisation', magnetization],
    ...observed.map(([name, summary]): [string, Summary] => [`"${name}"`, summary]),
  ];
}

function disagreement(evidence: Evidence): Doubt | undefined {
  const { errors, siteNames, run } = evidence;
  const signs = summaries(evidence).flatMap(([name, { rhat, essBulk }]) => {
    // With few effective draws, R-hat passes 1.01 by chance, and their number is the finding.
    const limit = (essBulk ?? 0) < SMALLEST_ESS ? CLEAR_RHAT : LARGEST_RHAT;
    if (rhat === null || rhat <= limit) return [];
    return rhat === Infinity
      ? `${name} is frozen at different values`
      : `R-hat of ${name} is ${rhat.toFixed(2)}`;
  });
  // Variables tell modes apart even where log p and the magnetisation are equal in them.
  const limit = Math.max(CLEAR_RHAT, chanceRhat(evidence));
  let count = 0;
  let worst = 0;
  errors.rhat.forEach((rhat, site) => {
    if (rhat > limit && (count++ === 0 || rhat > errors.rhat[worst])) worst = site;
  });
  if (count > 0) {
    const gap = errors.disagreement[worst];
    const example =
      gap > 0 ? `"${siteNames[worst]}" by ${gap.toFixed(2)}` : `such as "${siteNames[worst]}"`;
    signs.push(`they differ on ${count} of ${siteNames.length} marginals (${example})`);
  }
  if (signs.length === 0) return undefined;
  const subject = run.chains.length > 1 ? 'The chains' : "The chain's halves";
  return { kind: 'disagree', finding: `${subject} disagree: ${signs.join('; ')}.` };
}

/** What the worst variable's R-hat can reach among independent draws, by a χ² tail bound. */
function chanceRhat({ run, feasibleShare, siteNames }: Evidence): number {
  const tail = Math.log(1000 * siteNames.length) / (2 * run.chains.length - 1);
  return Math.sqrt(1 + (2 * Math.sqrt(tail) + 2 * tail) / ((run.draws * feasibleShare) / 2));
}

function frozen({ run }: Evidence): Doubt | undefined {
  if (!run.marginals.every((marginal) => marginal === 0 || marginal === 1)) return undefined;
  const finding =
    'Every draw is the same state: either it holds nearly all the probability, or the chains are stuck.';
  return { kind: 'frozen', finding };
}

function fewEffectiveDraws(evidence: Evidence): Doubt | undefined {
  const shortfalls = summaries(evidence).flatMap(([name, { essBulk, essTail }]) => {
    const size = Math.min(essBulk ?? Infinity, essTail ?? Infinity);
    return size < SMALLEST_ESS ? `${Math.floor(size)} for ${name}` : [];
  });
  if (shortfalls.length === 0) return undefined;
  const finding = `Too few effective draws: ${shortfalls.join(' and ')}, where ${SMALLEST_ESS} are needed.`;
  return { kind: 'short', finding };
}

function rejection({ run: { acceptanceRate, counters } }: Evidence): Doubt | undefined {
  // A proposal to stay counts as accepted, so the rate alone can hide that no move is.
  if (acceptanceRate === null || !(acceptanceRate < 1)) return undefined;
  if (counters.flips === 0) return { kind: 'rejected', finding: 'No move was accepted.' };
  if (acceptanceRate >= LOWEST_ACCEPTANCE) return undefined;
  const finding = `Next to nothing was accepted: ${(100 * acceptanceRate).toPrecision(2)}% of the proposals.`;
  return { kind: 'rejected', finding };
}

function rounding({ logProb }: Evidence): Doubt | undefined {
  const finding = roundingDoubt(logProb.mean);
  return finding === undefined ? undefined : { kind: 'rounded', finding };
}

function bias({ run }: Evidence): Doubt | undefined {
  if (run.exact) return undefined;
  return {
    kind: 'biased',
    finding:
      'The kernel is biased: its draws follow a law other than the target, which the error bars do not cover.',
  };
}
