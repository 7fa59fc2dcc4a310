/** σ(t) = 1 / (1 + e^−t), with full relative accuracy in the lower tail. */
export function sigmoid(t: number): number {
  if (t >= 0) return 1 / (1 + Math.exp(-t));
  const odds = Math.exp(t);
  return odds / (1 + odds);
}

/** log(1 + e^t), without overflow. log σ(t) is −softplus(−t). */
export function softplus(t: number): number {
  return Math.max(t, 0) + Math.log1p(Math.exp(-Math.abs(t)));
}

/** log Σ e^value, without overflow. */
export function logSumExp(values: ArrayLike<number>): number {
  let largest = -Infinity;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, values[i]);
  if (!Number.isFinite(largest)) return largest;
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += Math.exp(values[i] - largest);
  return largest + Math.log(sum);
}

/**
 * Draws k < count with probability ∝ exp(scale · logits[k]), by a uniform number. It overwrites the
 * logits. −1 where one is NaN or +∞, or where all are −∞.
 */
export function drawByLogits(
  logits: Float64Array,
  count: number,
  uniform: number,
  scale = 1,
): number {
  let largest = -Infinity;
  for (let k = 0; k < count; k++) largest = Math.max(largest, logits[k]);
  if (!Number.isFinite(largest)) return -1;
  let total = 0;
  for (let k = 0; k < count; k++) logits[k] = total += Math.exp(scale * (logits[k] - largest));
  let value = 0;
  while (value < count - 1 && logits[value] <= uniform * total) value++;
  return value;
}
