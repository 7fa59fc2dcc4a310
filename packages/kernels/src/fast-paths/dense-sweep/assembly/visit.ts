// Visits a block by going from one site that may flip to the next. The sites in between cost nothing,
// and no branch has to guess at them.
import { add, get, set } from '../../support/assembly/arrays';
import { highestLogit, isBelowSigmoid, mayBeBelowSigmoid } from '../../support/assembly/coin';
import { markRead, note, stripOf } from './journal';
import {
  BETA,
  BLOCK,
  BLOCK_SIZE,
  downs,
  fieldError,
  figures,
  fineStep,
  generator,
  LEVEL,
  sites,
  spins,
  step,
  ups,
} from './layout';
import { BITS, drawMargins, fieldOf, keepFields, marginSigns, moveMargins, signs } from './margins';
import { fieldRemainder } from './remainders';

/** Updates the block's sites in turn. Its fields must be up to date. */
export function visit(chain: usize, block: i32): void {
  const first = BLOCK * block;
  const x = chain + spins + 4 * first;
  const strip = stripOf(block);
  const scale = 2 * get<f64>(chain + figures, BETA) * step;
  drawMargins(chain, block, scale);
  const wereDown = signs(x);
  let waiting = (<u32>-1) >> max(0, first + BLOCK - sites);
  let halfGains = 0.0;
  let open = (marginSigns() ^ wereDown) & waiting;
  while (open !== 0) {
    // The sure flips have a loop without calls, which would cost it its registers.
    do {
      const k = <i32>ctz(open);
      const halfGain = <f64>(-get<i32>(x, k) * fieldOf(k));
      if (scale * (halfGain - fieldError) < highestLogit(get<u16>(BITS, k))) break;
      halfGains += halfGain;
      waiting &= open ^ -open;
      open = (flip(chain, strip, first + k) ^ wereDown) & waiting;
    } while (open !== 0);
    if (open === 0) break;
    const k = <i32>ctz(open);
    waiting &= open ^ -open;
    open =
      ((settle(chain, first, k) ? flip(chain, strip, first + k) : marginSigns()) ^ wereDown) &
      waiting;
  }
  add<f64>(chain + figures, LEVEL, 2 * halfGains);
  keepFields(chain, block);
  markRead(chain + ups, block);
  markRead(chain + downs, block);
}

/** Gives the margins' new signs. @inline */
function flip(chain: usize, strip: usize, site: i32): u32 {
  const spin = get<i32>(chain + spins, site);
  const moved = moveMargins(strip + BLOCK_SIZE * site, v128.load32_splat(chain + spins + 4 * site));
  set<i32>(chain + spins, site, -spin);
  note(chain + select(downs, ups, spin > 0), site);
  return moved;
}

/** Decides by the whole field whether the block's site k flips, and if so adds its gain to log p. */
function settle(chain: usize, first: i32, k: i32): bool {
  const spin = <f64>get<i32>(chain + spins, first + k);
  const gain = -2 * spin * <f64>fieldOf(k);
  const fineGain = -2 * spin * <f64>fieldRemainder(chain, first + k);
  const logit = get<f64>(chain + figures, BETA) * (step * gain + fineStep * fineGain);
  const bits = get<u16>(BITS, k);
  if (!mayBeBelowSigmoid(bits, logit) || !isBelowSigmoid(bits, logit, chain + generator)) {
    return false;
  }
  add<f64>(chain + figures, LEVEL, gain);
  return true;
}
