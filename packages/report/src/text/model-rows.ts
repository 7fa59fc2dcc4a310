import { counted } from '@cubewalk/core';
import type { ModelFacts } from '@cubewalk/inference';

/** The rows with which every summary opens, for `table`. */
export function modelRows({
  target,
  format,
  reading,
  temperature,
  dimension,
}: ModelFacts): string[][] {
  const tempered = temperature === 1 ? '' : `, at temperature ${temperature}`;
  return [
    ['Target', `${target}, ${counted(dimension, 'variable')}${tempered}`],
    ...(format === null ? [] : [['Read as', `${format}: ${reading}`]]),
  ];
}
