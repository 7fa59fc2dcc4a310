/** A panel of B, DEPTH by WIDTH, stays in the second-level cache while all rows of A pass it. */
const DEPTH = 256;
const WIDTH = 256;
const PACKED_A: usize = 1 << 10;
const PACKED_B: usize = PACKED_A + DEPTH * 32;

/** C += A B, for A of `rows` by `inner` and B of `inner` by `cols`. `rows` and `cols` divide by 4. */
export function multiplyAdd(
  c: usize,
  a: usize,
  b: usize,
  rows: i32,
  inner: i32,
  cols: i32,
  stride: i32,
): void {
  for (let k = 0; k < inner; k += DEPTH) {
    const depth = min(DEPTH, inner - k);
    for (let first = 0; first < cols; first += WIDTH) {
      const width = min(WIDTH, cols - first);
      packColumns(b + k * stride + first * 8, depth, width, stride);
      for (let i = 0; i < rows; i += 4) {
        packRows(a + i * stride + k * 8, depth, stride);
        for (let j = 0; j < width; j += 4) {
          addTile(c + i * stride + (first + j) * 8, PACKED_B + j * depth * 8, depth, stride);
        }
      }
    }
  }
}

/** Lays out each strip of four columns in one piece. */
function packColumns(b: usize, depth: i32, width: i32, stride: i32): void {
  for (let k = 0; k < depth; k++) {
    for (let j = 0; j < width; j += 4) {
      const from = b + k * stride + j * 8;
      const to = PACKED_B + j * depth * 8 + k * 32;
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from, 16), 16);
    }
  }
}

/** Interleaves four rows. */
function packRows(a: usize, depth: i32, stride: i32): void {
  for (let row = 0; row < 4; row++) {
    for (let k = 0; k < depth; k++) {
      store<f64>(PACKED_A + k * 32 + row * 8, load<f64>(a + row * stride + k * 8));
    }
  }
}

/** A 4 by 4 tile of the product, summed in eight registers. */
function addTile(c: usize, b: usize, depth: i32, stride: i32): void {
  let left0 = f64x2.splat(0);
  let left1 = left0;
  let left2 = left0;
  let left3 = left0;
  let right0 = left0;
  let right1 = left0;
  let right2 = left0;
  let right3 = left0;
  const end = PACKED_A + depth * 32;
  let a = PACKED_A;
  do {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    let factor = v128.load64_splat(a);
    left0 = plusProduct(left0, factor, left);
    right0 = plusProduct(right0, factor, right);
    factor = v128.load64_splat(a, 8);
    left1 = plusProduct(left1, factor, left);
    right1 = plusProduct(right1, factor, right);
    factor = v128.load64_splat(a, 16);
    left2 = plusProduct(left2, factor, left);
    right2 = plusProduct(right2, factor, right);
    factor = v128.load64_splat(a, 24);
    left3 = plusProduct(left3, factor, left);
    right3 = plusProduct(right3, factor, right);
    a += 32;
    b += 32;
  } while (a < end);
  addFour(c, left0, right0);
  addFour(c + stride, left1, right1);
  addFour(c + 2 * stride, left2, right2);
  addFour(c + 3 * stride, left3, right3);
}

/** @inline */
function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** @inline */
function addFour(at: usize, left: v128, right: v128): void {
  v128.store(at, f64x2.add(v128.load(at), left));
  v128.store(at, f64x2.add(v128.load(at, 16), right), 16);
}
