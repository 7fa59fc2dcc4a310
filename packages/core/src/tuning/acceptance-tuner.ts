import type { StateSpace } from '../states/state-space.js';
import { etaAt, oneFlipTheta, thetaOf } from './eta-scale.js';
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
      const errors = done.map(({ counters, steps }) => counters.accepted / (steps * chains) - aim);
      const last = done.length - 1;
      if (last < 0) return etaAt(oneFlipTheta(space));
      if (done.length === PHASES) {
        const thetas = done.slice(-AVERAGED).map(({ setting }) => thetaOf(setting));
        return etaAt(thetas.reduce((sum, theta) => sum + theta) / AVERAGED);
      }
      const turns = errors.filter((error, i) => i > 0 && error * errors[i - 1] < 0).length;
      const gain = FIRST_GAIN * (turns === 0 ? 1 + last / 8 : 1 / Math.sqrt(1 + turns));
      return etaAt(thetaOf(done[last].setting) + gain * errors[last]);
    },
  };
}
