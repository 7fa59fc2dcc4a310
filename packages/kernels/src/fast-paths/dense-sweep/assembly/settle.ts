// Decides a visit that the margins leave open, from as much of the local field as that takes.
import { get } from '../../support/assembly/arrays';
import { chanceLeft, highestLogit, mayBeBelowSigmoid } from '../../support/assembly/coin';
import { uniform } from '../../support/assembly/random';
import { fieldsOf, isShort, rowSum } from './fields';
import {
  beta,
  BLOCK,
  EARLIER,
  fineStep,
  generator,
  LATER,
  ownRemainders,
  remainderError,
  remainders,
  spins,
  step,
  strips,
} from './layout';
import { innerPartOf } from './margins';
import { BITS, CHAIN } from './turn';

/** Whether the block's site k flips. */
export function settle(turn: usize, block: i32, k: i32): bool {
  const chain = load<usize>(turn, CHAIN);
  const bits = get<u16>(turn + BITS, k);
  const site = BLOCK * block + k;
  const parts = fieldsOf(chain, block);
  const later = isShort(block)
    ? rowSum(strips, chain, site, block + 1)
    : get<i32>(parts + LATER, k);
  const field = get<i32>(parts + EARLIER, k) + innerPartOf(turn, k) + later;
  const gain = -2 * <f64>get<i32>(chain + spins, site) * <f64>field;
  // The remainders are seldom in a cache, and bounds on them nearly always do.
  const doubt = 2 * (remainderError + 1);
  let low = load<f64>(chain + beta) * (step * (gain - doubt));
  let high = load<f64>(chain + beta) * (step * (gain + doubt));
  if (placeOf(bits, low) !== placeOf(bits, high)) low = high = logitOf(chain, site, gain);
  if (placeOf(bits, low) !== 0) return placeOf(bits, low) > 0;

  const rest = uniform(chain + generator, 4);
  if (rest < chanceLeft(bits, low)) return true;
  return rest < chanceLeft(bits, high) && rest < chanceLeft(bits, logitOf(chain, site, gain));
}

/** 1 where the logit is above that of any U with these first bits, −1 where below, or else 0. */
function placeOf(bits: u32, logit: f64): i32 {
  return mayBeBelowSigmoid(bits, logit) ? i32(logit >= highestLogit(bits)) : -1;
}

/** Of the flip, from its `gain` in steps and the remainders. */
function logitOf(chain: usize, site: i32, gain: f64): f64 {
  const remainder = get<i32>(ownRemainders, site) + rowSum(remainders, chain, site, 0);
  const fineGain = -2 * <f64>get<i32>(chain + spins, site) * <f64>remainder;
  return load<f64>(chain + beta) * (step * gain + fineStep * fineGain);
}
