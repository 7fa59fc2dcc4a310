// How long each restart is. Short ones give an answer at once and suit small, rugged models; large
// models gain most from one long anneal. Growing lengths serve both, and the last takes most time.

export interface Restarts {
  /**
   * The rounds of the next restart, or 0 for none, once one of so many is over. `agreement` is the
   * share of its chains that reached the best value known.
   */
  after(rounds: number, agreement: number): number;
  /** Of the whole search, where the present restart has got so far. */
  progress(rounds: number, fraction: number): number;
}

export const FIRST_ROUNDS = 16;
const GROWTH = 3;
/** In the rough seconds of one core that `Replication` gives. */
const DEFAULT_SECONDS = 8;
/** Fixed work ends early once so many chains of so long a restart agree. */
const ENOUGH = { rounds: 10_000, agreement: 0.25 };
/** An anneal that the limit cuts off is wasted, so the last is planned with time to spare. */
const SHARE_OF_TIME_LEFT = 0.85;

/** A fixed amount of work, the same on every machine. */
export function byWork(secondsPerRound: number): Restarts {
  const most = DEFAULT_SECONDS / secondsPerRound;
  let last = FIRST_ROUNDS;
  while (last * GROWTH <= most) last *= GROWTH;
  return {
    after(rounds, agreement) {
      const isSettled = rounds >= ENOUGH.rounds && agreement >= ENOUGH.agreement;
      return rounds < last && !isSettled ? rounds * GROWTH : 0;
    },
    progress: (rounds, fraction) => (rounds * (1 + (GROWTH - 1) * fraction)) / (last * GROWTH),
  };
}

/** Until the time limit. */
export function byClock(limit: number, elapsed: () => number): Restarts {
  let began = elapsed();
  return {
    after(rounds) {
      const now = elapsed();
      const fitting = Math.floor((SHARE_OF_TIME_LEFT * (limit - now) * rounds) / (now - began));
      began = now;
      if (fitting < FIRST_ROUNDS) return 0;
      // Where only one more could follow the next, that one would be no longer than it.
      return fitting < 2 * GROWTH * rounds ? fitting : GROWTH * rounds;
    },
    progress: () => Math.min(1, elapsed() / limit),
  };
}
