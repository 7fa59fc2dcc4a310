// The weights from later blocks again, in 16 bits: see assembly/fields.ts.
import { roundUp } from '../support/wasm.js';
import { BLOCK } from './assembly/layout.js';

/** A strip of 16 bits is so many sites wide. */
const PAIR = 2 * BLOCK;
/** The span of a sum in 16 bits, less the rounding of its middle. */
const SPAN = 2 ** 16 - 2;
/**
 * Half the cost of a row is worth more visits left open, up to about this error in a logit. Both grow
 * alike with the rate of flips.
 */
const LARGEST_LOGIT_ERROR = 0.15;

export interface ShortWeights {
  readonly firstShort: number;
  readonly shortStrips: Int16Array;
  readonly shortSteps: Int32Array;
  /** By site, in its short steps: the sum where all spins are −1. */
  readonly lowest: Int16Array;
  /** By site, in steps: no state's sum is further off. */
  readonly errors: Float64Array;
}

/** For as many of the last sites as it pays. `strips` are those of assembly/layout.ts. */
export function shortWeights(strips: Int32Array, width: number, step: number): ShortWeights {
  const shortSteps = new Int32Array(width);
  const lowest = new Int16Array(width);
  const errors = new Float64Array(width);
  const pairs: Int16Array[] = [];
  let firstShort = roundUp(width, PAIR);
  for (; firstShort > 0; firstShort -= PAIR) {
    const [first, end] = [firstShort - PAIR, Math.min(firstShort, width)];
    const strip = new Int16Array(PAIR * (width - first));
    let total = 0;
    for (let site = first; site < end; site++) {
      const column = shorten(strips, width, site, strip.subarray(site - first));
      [shortSteps[site], lowest[site], errors[site]] = [column.unit, column.lowest, column.error];
      total += column.error;
    }
    if (2 * step * total > LARGEST_LOGIT_ERROR * (end - first)) break;
    pairs.unshift(strip);
  }
  const size = PAIR * Math.max(width - firstShort, 0);
  const shortStrips = new Int16Array(size * pairs.length);
  pairs.forEach((strip, k) => shortStrips.set(strip, size * (k + 1) - strip.length));
  return { firstShort, shortStrips, shortSteps, lowest, errors: errors.fill(0, 0, firstShort) };
}

/** Fills the site's column of a strip whose rows start with those of its own pair of blocks. */
function shorten(
  strips: Int32Array,
  width: number,
  site: number,
  column: Int16Array,
): Record<'unit' | 'lowest' | 'error', number> {
  const first = site - (site % BLOCK);
  const [start, end] = [
    first * width + (site % BLOCK) + BLOCK * (first + BLOCK),
    (first + BLOCK) * width,
  ];
  let reach = 0;
  for (let at = start; at < end; at += BLOCK) reach += Math.abs(strips[at]);
  const unit = Math.max(Math.ceil(reach / SPAN), 1);

  let [sum, error, spare] = [0, 0, 0];
  for (let at = start, to = PAIR * ((first % PAIR) + BLOCK); at < end; at += BLOCK, to += PAIR) {
    const size = Math.abs(strips[at]);
    let units = Math.round(size / unit);
    // The sizes never add up to more than they did, so every field stays within its bounds.
    if (units * unit > size + spare) units--;
    spare += size - units * unit;
    error += Math.abs(size - units * unit) / 2;
    column[to] = Math.sign(strips[at]) * units;
    sum += Math.sign(strips[at]) * units;
  }
  return { unit, lowest: -(sum >> 1), error: error + (unit * (sum & 1)) / 2 };
}
