// A score's traits speak of the target that it was made from, but a kernel may be given the score of
// another, such as a cheaper one. The fast paths never call the score, so they first check that it
// is the target's own, in one random state.
import { Random, track, type Score, type Spins, type Target } from '@cubewalk/core';

const TOLERANCE = 1e-9;

const confirmed = new WeakMap<Score, Target>();

/** Whether the score's `alignment` holds of this target's flip gains. */
export function followsFlipGains(score: Score, target: Target): boolean {
  const { alignment } = score;
  if (!alignment) return false;
  return agrees(score, target, (x, out) => {
    const state = track(target, x);
    for (let i = 0; i < x.length; i++) out[i] = x[i] * alignment(state.flipGain(i));
  });
}

/** Whether the score is this target's gradient. */
export function isGradientOf(score: Score, target: Target): boolean {
  const gradient = target.gradient?.bind(target);
  return Boolean(score.isGradient && gradient && agrees(score, target, gradient));
}

function agrees(
  score: Score,
  target: Target,
  expected: (x: Spins, out: Float64Array) => void,
): boolean {
  if (confirmed.get(score) === target) return true;
  const random = new Random(Uint32Array.of(0x9e3779b9, 0x243f6a88, 0xb7e15162, 0x6a09e667));
  const x = new Int8Array(target.dimension).map(() => random.spin());
  const [given, wanted] = [score, expected].map((write) => {
    const out = new Float64Array(x.length);
    write(x, out);
    return out;
  });
  const same = given.every(
    (value, i) => Math.abs(value - wanted[i]) <= TOLERANCE * (1 + Math.abs(value)),
  );
  if (same) confirmed.set(score, target);
  return same;
}
