// Finite differences, in a form that suits float32 and kinks: over a short segment, the output must
// rise by the integral of the gradient. The slope's own variation bounds the error of that integral.
import { InputError, Random } from '@cubewalk/core';
import type { Network, Row } from './network.js';

const SEGMENTS = 4;
const CELLS = 12;
/** A segment's length along each axis, as a share of the input's range. */
const LENGTH = 0.04;
const TOLERANCE = 0.01;
const ROUNDING = 32 * 2 ** -24;

/** The network gives the output and `scale` times its gradient. Throws where they do not belong together. */
export function checkGradient(
  network: Network,
  {
    column,
    scale,
    low,
    examples,
  }: { column: number; scale: number; low: number; examples: readonly Row[] },
): void {
  const atStates = [...network.evaluate(examples), ...network.evaluate(examples.slice(0, 1))];
  if (!atStates.every(([, gradient]) => gradient.every(Number.isFinite)))
    throw new InputError('it is not finite in every state');

  const random = Random.fromSeed('gradient check');
  const [size, width] = [network.sizes[1], 1 - low];
  // The two ends, and the middle of each cell.
  const places = [0, ...Array.from({ length: CELLS }, (_, k) => (k + 0.5) / CELLS), 1];
  for (let segment = 0; segment < SEGMENTS; segment++) {
    // Inside the cube, no two inputs of a maximum tie.
    const centre = new Float64Array(size).map(() => low + width * (0.05 + 0.9 * random.uniform()));
    const uphill = network.evaluate([[centre]])[0][1].map((slope) => slope / scale);
    // Uphill shows a wrong factor best, and a random direction a missing part.
    const step = centre.map(
      (_, i) => LENGTH * width * (segment === 0 ? Math.sign(uphill[i]) : random.spin()),
    );
    const results = network.evaluate(
      places.map((t) => [centre.map((value, i) => value + (t - 0.5) * step[i])]),
    );
    const values = results.map(([output]) => output[column]);
    const slopes = results.map(
      ([, gradient]) => sum(step.map((along, i) => along * gradient[i])) / scale,
    );
    const rise = values[CELLS + 1] - values[0];
    const integral = sum(slopes.slice(1, -1)) / CELLS;
    const variation = sum(slopes.slice(1).map((slope, k) => Math.abs(slope - slopes[k])));
    const typical = Math.sqrt(sum(step.map((along, i) => (along * uphill[i]) ** 2)));
    const allowed =
      variation / (2 * CELLS) +
      TOLERANCE * (typical + Math.abs(rise)) +
      ROUNDING * (1 + Math.abs(values[0]));
    if (Math.abs(rise - integral) <= allowed) continue;
    throw new InputError(
      `it fails a check by finite differences (the output changes by ${rise.toPrecision(3)} ` +
        `where it predicts ${integral.toPrecision(3)})`,
    );
  }
}

function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}
