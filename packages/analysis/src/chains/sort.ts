// A bucket sort. Draws spread smoothly over their range, or take few values. Either way two rounds
// of buckets nearly always do, in a fraction of the time that comparisons would take.

/** So many buckets can be filled side by side without leaving the cache. */
const MAX_BUCKETS = 1024;
/** So few numbers are sorted sooner by insertion. */
const FEW = 32;

/** Sorts finite numbers in place, and gives for each where it stood before. */
export function sortWithOrigins(numbers: Float64Array): Int32Array {
  const origins = new Int32Array(numbers.length);
  for (let i = 0; i < origins.length; i++) origins[i] = i;
  const list = { numbers, origins };
  const spare = {
    numbers: new Float64Array(numbers.length),
    origins: new Int32Array(numbers.length),
  };
  sortStretch(list, spare, 0, numbers.length);
  return origins;
}

interface List {
  readonly numbers: Float64Array;
  readonly origins: Int32Array;
}

function sortStretch(list: List, spare: List, from: number, to: number): void {
  const ends = to - from > FEW ? distribute(list, spare, from, to) : undefined;
  let start = from;
  for (let bucket = 0; ends && bucket < ends.length; start = ends[bucket++]) {
    if (ends[bucket] - start > FEW) sortStretch(list, spare, start, ends[bucket]);
  }
  insertEach(list, from, to);
}

/** Puts a stretch in order of buckets of equal width, and gives their ends, unless all are equal. */
function distribute(list: List, spare: List, from: number, to: number): Int32Array | undefined {
  const { numbers, origins } = list;
  let [lowest, highest] = [Infinity, -Infinity];
  for (let i = from; i < to; i++) {
    if (numbers[i] < lowest) lowest = numbers[i];
    if (numbers[i] > highest) highest = numbers[i];
  }
  // Halves, since the whole range may overflow.
  const halfRange = highest / 2 - lowest / 2;
  if (!(halfRange > 0)) return undefined;
  const last = Math.min(to - from, MAX_BUCKETS) - 1;
  const places = new Int32Array(last + 2);
  for (let i = from; i < to; i++) places[bucketOf(numbers[i], lowest, halfRange, last) + 1]++;
  places[0] = from;
  for (let bucket = 0; bucket <= last; bucket++) places[bucket + 1] += places[bucket];
  for (let i = from; i < to; i++) {
    const place = places[bucketOf(numbers[i], lowest, halfRange, last)]++;
    spare.numbers[place] = numbers[i];
    spare.origins[place] = origins[i];
  }
  numbers.set(spare.numbers.subarray(from, to), from);
  origins.set(spare.origins.subarray(from, to), from);
  return places;
}

function bucketOf(number: number, lowest: number, halfRange: number, last: number): number {
  return (((number / 2 - lowest / 2) / halfRange) * last) | 0;
}

function insertEach({ numbers, origins }: List, from: number, to: number): void {
  for (let i = from + 1; i < to; i++) {
    const number = numbers[i];
    if (number >= numbers[i - 1]) continue;
    const origin = origins[i];
    let place = i;
    for (; place > from && numbers[place - 1] > number; place--) {
      numbers[place] = numbers[place - 1];
      origins[place] = origins[place - 1];
    }
    numbers[place] = number;
    origins[place] = origin;
  }
}
