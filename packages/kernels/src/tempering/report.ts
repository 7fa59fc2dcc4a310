import type { DrivenRun } from '@cubewalk/core/internal';
import { ROUND_TRIPS, swapRates, type Ladder } from './ladder.js';
import { strandedIn } from './tempered-chain.js';

/** How well the ladder carried states between the uniform law and the target, after warm-up. */
export interface TemperingReport {
  readonly betas: readonly number[];
  /** For each two neighbouring rungs, the share of swaps that succeed. */
  readonly swapRates: readonly (number | null)[];
  /** Journeys of a replica from β = 0 to β = 1 and back, in all chains together. */
  readonly roundTrips: number;
  /** Replicas that never reached β = 0, and so may still hold a state from warm-up. */
  readonly stranded: number;
  /** Why the run is not to be trusted, where these figures say so. */
  readonly doubt: string | null;
}

/** A round trip brings at most one independent state, and error bars need some hundreds. */
export const MIN_TRIPS = 400;
/** Even where all is well, a few replicas may by chance keep away from the hottest rung. */
export const MAX_STRANDED = 0.02;
const LOWEST_SWAP_RATE = 0.05;

export function temperingReport(
  ladder: Ladder,
  { counters, chains }: Pick<DrivenRun<unknown>, 'counters' | 'chains'>,
): TemperingReport {
  const { betas } = ladder;
  const rates = swapRates(ladder, counters);
  const roundTrips = counters[ROUND_TRIPS] ?? 0;
  const stranded = chains.reduce((sum, { memory }) => sum + strandedIn(memory), 0);
  const finding = shortfall(roundTrips, stranded, betas.length * chains.length);
  const worst = rates.indexOf(Math.min(...rates));
  const bottleneck =
    rates[worst] < LOWEST_SWAP_RATE
      ? ` Swaps all but stop near β = ${Number(betas[worst + 1].toPrecision(3))}.`
      : '';
  return {
    betas,
    swapRates: rates.map((rate) => (Number.isNaN(rate) ? null : rate)),
    roundTrips,
    stranded,
    doubt: finding && `${finding} Modes may be missing or wrongly weighted.${bottleneck}`,
  };
}

function shortfall(roundTrips: number, stranded: number, replicas: number): string | null {
  const opening = 'Too few round trips between the hottest rung and the target';
  if (roundTrips < MIN_TRIPS) return `${opening}: ${roundTrips}, where ${MIN_TRIPS} are needed.`;
  // Many trips by the others say nothing of the deep modes in which these are caught.
  if (stranded <= MAX_STRANDED * replicas) return null;
  return `${opening}: ${stranded} of ${replicas} replicas never left the colder rungs.`;
}
