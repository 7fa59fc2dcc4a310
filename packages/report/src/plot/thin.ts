/** At most `most` of the items, evenly spread, with the first and the last among them. */
export function evenlyChosen<T>(items: readonly T[], most: number): readonly T[] {
  if (items.length <= most) return items;
  const step = (items.length - 1) / (most - 1);
  return Array.from({ length: most }, (_, i) => items[Math.round(i * step)]);
}

export type Stretch = readonly [from: number, to: number];

/** Cuts 0 … length into at most `most` stretches of nearly equal length. `to` is not included. */
export function stretches(length: number, most: number): Stretch[] {
  const count = Math.min(length, most);
  const edge = (i: number): number => Math.floor((i * length) / count);
  return Array.from({ length: count }, (_, i) => [edge(i), edge(i + 1)]);
}

export function meanOf(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}
