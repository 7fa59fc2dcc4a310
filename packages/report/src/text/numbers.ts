import { figure } from '@cubewalk/core/internal';

export function fixed(value: number | null | undefined, decimals: number): string {
  return Number.isFinite(value)
    ? (value as number).toFixed(decimals).replace(/^-(?=[0.]*$)/, '')
    : figure(value);
}

/** An estimate and its error, both to the error's second digit. */
export function withError(value: number | null, error: number | null): [string, string] {
  if (!error || error < 1e-12) return [figure(value, 8), figure(error, 2)];
  const decimals = Math.max(0, 1 - Math.floor(Math.log10(error)));
  return [fixed(value, decimals), fixed(error, decimals)];
}
