// The names that the columns of a list go by.
const FIRST = /^(u|i|from|source|row|head|(node|var|variable)[ _]?1)$/i;
const SECOND = /^(v|j|to|target|col|column|tail|(node|var|variable)[ _]?2)$/i;
export const WEIGHT = /^(weights?|value|bias|coupling|coeff?(icient)?|energy|[wjq](_?(ij|uv))?)$/i;

/** Where u, v and the weight are. */
export function namedColumns(cells: readonly string[]): number[] | undefined {
  const u = cells.findIndex((cell) => FIRST.test(cell));
  const v = cells.findIndex((cell) => SECOND.test(cell));
  const others = [...cells.keys()].filter((k) => k !== u && k !== v && cells[k]);
  const weight = others.length === 1 ? others[0] : others.find((k) => WEIGHT.test(cells[k]));
  if (u >= 0 && v >= 0 && weight !== undefined) return [u, v, weight];
  return cells.length === 3 && cells.every(Boolean) && WEIGHT.test(cells[2])
    ? [0, 1, 2]
    : undefined;
}

/** Where a header has the two ends of an edge. R and pandas have names for unnamed columns. */
export function endColumns(cells: readonly string[]): number[] | undefined {
  const found = (patterns: RegExp[]): number[] =>
    patterns.map((pattern) => cells.findIndex((cell) => pattern.test(cell)));
  const unnamed = cells.filter(Boolean).length === 2 ? [found([/^[VX]1$/, /^[VX]2$/])] : [];
  return [found([FIRST, SECOND]), ...unnamed].find((columns) => !columns.includes(-1));
}

/** Whether the first row names the ends. If the names come again, they are vertices. */
export function namesEnds([head, ...below]: readonly (readonly string[])[]): boolean {
  const names = endColumns(head)?.map((column) => head[column]);
  return names !== undefined && !below.some((cells) => names.some((name) => cells.includes(name)));
}
