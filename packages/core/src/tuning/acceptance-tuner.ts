import type { StateSpace } from '../states/state-space.js';
import { etaAt, oneFlipTheta, thetaOf } from './eta-scale.js';
import { accepts, fallbackEta } from './trials.js';
import type { Tuner } from './tuner.js';

const PHASES = 30;
const AVERAGED = 10;
const FIRST_GAIN = 3;

/**
 * Steers η to an acceptance rate by stochastic approximation. The gain grows until the error first
 * changes sign, so a far start is left quickly, and falls with each change. The last phases are
 * averaged.
 */
export function acceptanceTuner(space: StateSpace, chains: number, aim: number): Tuner<number> {
  return {
    shares: Array.from({ length: PHASES }, (_, phase) => (phase < PHASES - AVERAGED ? 1 : 2)),
    minSteps: 600,
    next(done) {
      // A phase that another kernel ran says nothing.
      const errors = done.map(({ counters, steps }) =>
        'accepted' in counters ? counters.accepted / (steps * chains) - aim : 0,
      );
      const last = done.length - 1;
      if (last < 0) return etaAt(oneFlipTheta(space));
      if (done.length === PHASES) {
        const recent = done.slice(-AVERAGED);
        const eta = etaAt(
          recent.reduce((sum, { setting }) => sum + thetaOf(setting), 0) / AVERAGED,
        );
        // Where acceptance drops from all to nothing, the mean can lie beyond the drop.
        const isSafe = recent.some((phase) => phase.setting >= eta && accepts([phase], chains));
        return isSafe ? eta : fallbackEta(recent, chains);
      }
      const turns = errors.filter((error, i) => i > 0 && error * errors[i - 1] < 0).length;
      const gain = FIRST_GAIN * (turns === 0 ? 1 + last / 8 : 1 / Math.sqrt(1 + turns));
      return etaAt(thetaOf(done[last].setting) + gain * errors[last]);
    },
  };
}
