// Adds some rows of a matrix to a vector, and takes others away, one narrow strip of columns at a
// time. That part of the vector stays in registers while all the rows pass.

/** The bytes of a row within one strip. */
export const STRIP_SIZE: usize = 128;

/**
 * Two lists, each given by its start and its end, hold where the rows lie from `strip` on. An entry is
 * read a round early, so the word at a list's end must be in memory. `ahead`, if given, is a
 * constant: see dense-sweep/assembly/read-ahead.ts. @inline */
export function addRows<T>(
  from: usize,
  to: usize,
  strip: usize,
  added: usize,
  addedEnd: usize,
  taken: usize,
  takenEnd: usize,
  ahead: usize = 0,
): void {
  let reached = ahead ? load<usize>(ahead) : 0;
  const stride = ahead ? load<usize>(ahead, 4) : 0;
  let sink = 0;
  let a = v128.load(from);
  let b = v128.load(from, 16);
  let c = v128.load(from, 32);
  let d = v128.load(from, 48);
  let e = v128.load(from, 64);
  let f = v128.load(from, 80);
  let g = v128.load(from, 96);
  let h = v128.load(from, 112);
  for (let next = strip + load<usize>(added); added < addedEnd; added += 4) {
    const row = next;
    if (ahead) sink += load<i32>((reached += stride));
    next = strip + load<usize>(added, 4);
    a = v128.add<T>(a, v128.load(row));
    b = v128.add<T>(b, v128.load(row, 16));
    c = v128.add<T>(c, v128.load(row, 32));
    d = v128.add<T>(d, v128.load(row, 48));
    // Never true. It keeps V8 from loading all eight first, for which it lacks a register.
    if (row === 0) break;
    e = v128.add<T>(e, v128.load(row, 64));
    f = v128.add<T>(f, v128.load(row, 80));
    g = v128.add<T>(g, v128.load(row, 96));
    h = v128.add<T>(h, v128.load(row, 112));
  }
  for (let next = strip + load<usize>(taken); taken < takenEnd; taken += 4) {
    const row = next;
    if (ahead) sink += load<i32>((reached += stride));
    next = strip + load<usize>(taken, 4);
    a = v128.sub<T>(a, v128.load(row));
    b = v128.sub<T>(b, v128.load(row, 16));
    c = v128.sub<T>(c, v128.load(row, 32));
    d = v128.sub<T>(d, v128.load(row, 48));
    if (row === 0) break;
    e = v128.sub<T>(e, v128.load(row, 64));
    f = v128.sub<T>(f, v128.load(row, 80));
    g = v128.sub<T>(g, v128.load(row, 96));
    h = v128.sub<T>(h, v128.load(row, 112));
  }
  if (ahead) {
    store<usize>(ahead, reached);
    store<i32>(ahead, sink, 8);
  }
  v128.store(to, a);
  v128.store(to, b, 16);
  v128.store(to, c, 32);
  v128.store(to, d, 48);
  v128.store(to, e, 64);
  v128.store(to, f, 80);
  v128.store(to, g, 96);
  v128.store(to, h, 112);
}
