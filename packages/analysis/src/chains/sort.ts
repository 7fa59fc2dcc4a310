// A bucket sort. Draws spread smoothly over their range, or take few values. Either way two rounds
// of buckets nearly always do, in a fraction of the time that comparisons would take.
//
// Each long loop ends its function. V8 compiles such a loop before it has seen what follows, and
// would go back to the interpreter there in every call.

/** So many buckets can be filled side by side without leaving the cache. */
const MAX_BUCKETS = 4096;
/** So few numbers are sorted sooner by insertion. */
const FEW = 32;

/** Sorts finite numbers in place, and gives for each where it stood before. */
export function sortWithOrigins(numbers: Float64Array): Int32Array {
  const origins = countUp(new Int32Array(numbers.length));
  const list = { numbers, origins };
  const spare = {
    numbers: new Float64Array(numbers.length),
    origins: new Int32Array(numbers.length),
  };
  sortStretch(list, spare, 0, numbers.length);
  return origins;
}

function countUp(out: Int32Array): Int32Array {
  for (let i = 0; i < out.length; i++) out[i] = i;
  return out;
}

interface List {
  readonly numbers: Float64Array;
  readonly origins: Int32Array;
}

function sortStretch(list: List, spare: List, from: number, to: number): void {
  const ends = to - from > FEW ? distribute(list, spare, from, to) : undefined;
  let [start, unsorted] = [from, from];
  for (let bucket = 0; ends && bucket < ends.length; start = ends[bucket++]) {
    if (ends[bucket] - start <= FEW) continue;
    insertEach(list, unsorted, start);
    sortStretch(list, spare, start, (unsorted = ends[bucket]));
  }
  insertEach(list, unsorted, to);
}

/** Puts a stretch in order of buckets of equal width, and gives their ends, unless all are equal. */
function distribute(list: List, spare: List, from: number, to: number): Int32Array | undefined {
  const numbers = list.numbers.subarray(from, to);
  const lowest = lowestOf(numbers);
  // Halves, since the whole range may overflow.
  const halfRange = highestOf(numbers) / 2 - lowest / 2;
  if (!(halfRange > 0)) return undefined;
  const places = new Int32Array(Math.min(to - from, MAX_BUCKETS) + 1);
  places[0] = from;
  countBuckets(numbers, lowest, halfRange, places);
  accumulate(places);
  scatter(numbers, list.origins.subarray(from, to), lowest, halfRange, places, spare);
  numbers.set(spare.numbers.subarray(from, to));
  list.origins.set(spare.origins.subarray(from, to), from);
  return places;
}

function lowestOf(numbers: Float64Array): number {
  let lowest = numbers[0];
  for (let i = 1; i < numbers.length; i++) if (numbers[i] < lowest) lowest = numbers[i];
  return lowest;
}

function highestOf(numbers: Float64Array): number {
  let highest = numbers[0];
  for (let i = 1; i < numbers.length; i++) if (numbers[i] > highest) highest = numbers[i];
  return highest;
}

/** Each bucket's count goes to the place after its own. */
function countBuckets(
  numbers: Float64Array,
  lowest: number,
  halfRange: number,
  places: Int32Array,
): void {
  const last = places.length - 2;
  for (let i = 0; i < numbers.length; i++)
    places[bucketOf(numbers[i], lowest, halfRange, last) + 1]++;
}

function accumulate(counts: Int32Array): void {
  for (let k = 1; k < counts.length; k++) counts[k] += counts[k - 1];
}

function scatter(
  numbers: Float64Array,
  origins: Int32Array,
  lowest: number,
  halfRange: number,
  places: Int32Array,
  { numbers: movedNumbers, origins: movedOrigins }: List,
): void {
  const last = places.length - 2;
  for (let i = 0; i < numbers.length; i++) {
    const place = places[bucketOf(numbers[i], lowest, halfRange, last)]++;
    movedNumbers[place] = numbers[i];
    movedOrigins[place] = origins[i];
  }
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
