// The gradient, power · (a + Wᵀ tanh θ), is most of a step's work. Beside float32 it is summed in
// integers of 16 bits, eight products an instruction, for two sites and four chains at a time.
// It is then still a fixed function of the state, so the accept step makes up for that rounding.
import { isSingle, sumOf } from '../../support/assembly/vectors';
import {
  chainSize,
  gradient,
  matrix,
  paddedHidden,
  power,
  shortBias,
  shortMatrix,
  shortScales,
  shortTanhs,
  sites,
  tanhs,
  tanhScale,
  hidden,
  visibleBias,
} from './layout';

/** Adding this to a float32 leaves the rounded number in its low bits. */
const ROUNDER = memory.data<f32>([12582912]);

/** Sets the gradient of each chain from `first` up to `end`. */
export function setGradients<Real>(first: usize, end: usize): void {
  if (!isSingle<Real>()) {
    for (let site = 0; site < sites; site += 2) {
      for (let chain = first; chain < end; chain += chainSize) doubleTile(chain, site);
    }
    return;
  }
  const tileSize: usize = 8 * paddedHidden;
  for (let chain = first, k: usize = 0; chain < end; chain += chainSize, k++) {
    roundTanhs(chain + tanhs, shortTanhs + tileSize * (k >> 2) + 16 * (k & 3));
  }
  for (let site = 0; site < sites; site += 2) {
    for (let chain = first, t = shortTanhs; chain < end; chain += 4 * chainSize, t += tileSize) {
      roundedTile(chain, t, site);
    }
  }
}

/** Writes every fourth vector from `to` on. */
function roundTanhs(from: usize, to: usize): void {
  const scale = f32x4.splat(tanhScale);
  const rounder = v128.load32_splat(ROUNDER);
  for (const end = from + 4 * paddedHidden; from < end; from += 32, to += 64) {
    const first = f32x4.add(f32x4.mul(v128.load(from), scale), rounder);
    const second = f32x4.add(f32x4.mul(v128.load(from, 16), scale), rounder);
    v128.store(to, i16x8.narrow_i32x4_s(i32x4.sub(first, rounder), i32x4.sub(second, rounder)));
  }
}

function roundedTile(chain: usize, t: usize, site: i32): void {
  let row = shortMatrix + 2 * paddedHidden * site;
  // prettier-ignore
  let a0 = i32x4.splat(0), a1 = a0, b0 = a0, b1 = a0, c0 = a0, c1 = a0, d0 = a0, d1 = a0;
  for (const end = t + 8 * hidden; t < end; t += 64, row += 32) {
    const w0 = v128.load(row);
    const w1 = v128.load(row, 16);
    const a = v128.load(t);
    a0 = i32x4.add(a0, i32x4.dot_i16x8_s(w0, a));
    a1 = i32x4.add(a1, i32x4.dot_i16x8_s(w1, a));
    const b = v128.load(t, 16);
    b0 = i32x4.add(b0, i32x4.dot_i16x8_s(w0, b));
    b1 = i32x4.add(b1, i32x4.dot_i16x8_s(w1, b));
    const c = v128.load(t, 32);
    c0 = i32x4.add(c0, i32x4.dot_i16x8_s(w0, c));
    c1 = i32x4.add(c1, i32x4.dot_i16x8_s(w1, c));
    const d = v128.load(t, 48);
    d0 = i32x4.add(d0, i32x4.dot_i16x8_s(w0, d));
    d1 = i32x4.add(d1, i32x4.dot_i16x8_s(w1, d));
  }
  const scales = v128.load64_splat(shortScales + 4 * site);
  const biases = v128.load64_splat(shortBias + 4 * site);
  const first = f32x4.add(f32x4.mul(totals(a0, a1, b0, b1), scales), biases);
  const second = f32x4.add(f32x4.mul(totals(c0, c1, d0, d1), scales), biases);
  const out = chain + gradient + 4 * site;
  v128.store64_lane(out, first, 0);
  v128.store64_lane(out + chainSize, first, 1);
  v128.store64_lane(out + 2 * chainSize, second, 0);
  v128.store64_lane(out + 3 * chainSize, second, 1);
}

/** Adds up each vector's four words as float32, since together they may not fit in one. @inline */
function totals(a: v128, b: v128, c: v128, d: v128): v128 {
  const first = halvesAdded(a, b);
  const second = halvesAdded(c, d);
  return f32x4.add(i64x2.shuffle(first, second, 0, 2), i64x2.shuffle(first, second, 1, 3));
}

/** @inline */
function halvesAdded(a: v128, b: v128): v128 {
  const low = f32x4.convert_i32x4_s(i32x4.shuffle(a, b, 0, 4, 1, 5));
  return f32x4.add(low, f32x4.convert_i32x4_s(i32x4.shuffle(a, b, 2, 6, 3, 7)));
}

function doubleTile(chain: usize, site: i32): void {
  const size: usize = 8 * paddedHidden;
  let row = matrix + size * site;
  let first = f64x2.splat(0);
  let second = first;
  for (let t = chain + tanhs, end = t + size; t < end; t += 16, row += 16) {
    first = f64x2.add(first, f64x2.mul(v128.load(row), v128.load(t)));
    second = f64x2.add(second, f64x2.mul(v128.load(row + size), v128.load(t)));
  }
  // The matrix holds 2W.
  const sums = f64x2(sumOf(first) / 2, sumOf(second) / 2);
  const total = f64x2.add(sums, v128.load(visibleBias + 8 * site));
  v128.store(chain + gradient + 8 * site, f64x2.mul(f64x2.splat(power), total));
}
