// NumPy's .npy: a mark, a version, a Python dictionary that describes the array, and its bytes.
import { InputError, LIMITS } from '@cubewalk/core';
import type { OpenFile } from '../../reading/open-file.js';
import { hasMark, utf8, viewOf } from '../../support/bytes.js';
import { quote } from '../../support/wording.js';

const LONGEST_HEADER = 2 ** 16;
const LONGEST_TEXT = 64;

type Getter = (view: DataView, at: number, littleEndian: boolean) => number | bigint;

const GETTERS = new Map<string, Getter>([
  ['b1', (view, at) => Number(view.getUint8(at) !== 0)],
  ['i1', (view, at) => view.getInt8(at)],
  ['u1', (view, at) => view.getUint8(at)],
  ['i2', (view, at, little) => view.getInt16(at, little)],
  ['u2', (view, at, little) => view.getUint16(at, little)],
  ['i4', (view, at, little) => view.getInt32(at, little)],
  ['u4', (view, at, little) => view.getUint32(at, little)],
  ['i8', (view, at, little) => view.getBigInt64(at, little)],
  ['u8', (view, at, little) => view.getBigUint64(at, little)],
  ['f2', (view, at, little) => halfPrecision(view.getUint16(at, little))],
  ['f4', (view, at, little) => view.getFloat32(at, little)],
  ['f8', (view, at, little) => view.getFloat64(at, little)],
]);

export function isNpy(bytes: Uint8Array): boolean {
  return hasMark(bytes, '\x93NUMPY');
}

export class NumpyArray {
  readonly shape: readonly number[];
  readonly length: number;
  private readonly type: string;
  private readonly isFortran: boolean;
  private readonly data: Uint8Array;

  /** `title` opens a sentence about it, such as `Array "J"`. */
  constructor(
    readonly title: string,
    bytes: Uint8Array,
    private readonly file: OpenFile,
  ) {
    const start = bytes[6] === 1 ? 10 : 12;
    if (!isNpy(bytes) || bytes.length < start || bytes[6] < 1 || bytes[6] > 3)
      throw this.error("is not in NumPy's format, of version 1 to 3");
    const size = start === 10 ? viewOf(bytes).getUint16(8, true) : viewOf(bytes).getUint32(8, true);
    const header = utf8(bytes.subarray(start, start + Math.min(size, LONGEST_HEADER)));
    if (/'descr': ?(\[.*)?'[|<>]?O\d*'/.test(header)) {
      throw this.error(
        'holds Python objects as a pickle, which is never run. Save plain numbers, and a sparse ' +
          'matrix with scipy.sparse.save_npz',
      );
    }
    const type = /'descr':\s*('[^']*'|\[)/.exec(header)?.[1];
    const order = /'fortran_order':\s*(True|False)/.exec(header)?.[1];
    const shape = /'shape':\s*\(([\dL, ]*)\)/.exec(header)?.[1];
    if (!type || !order || shape === undefined || start + size > bytes.length)
      throw this.error('has a damaged header');
    this.type = type === '[' ? 'records' : type.slice(1, -1);
    this.isFortran = order === 'True';
    this.shape = (shape.match(/\d+/g) ?? []).map(Number);
    this.length = this.shape.reduce((product, extent) => product * extent, 1);
    this.data = bytes.subarray(start + size);
    if (!(this.length <= LIMITS.terms))
      throw this.error(`has more than ${LIMITS.terms} entries, which is the limit`);
  }

  get shapeText(): string {
    return `(${this.shape.join(', ')})`;
  }

  /** Gives the finite number at a place, with the last axis changing fastest. */
  reader(): (index: number) => number {
    const [, order, code] = /^([<>|=]?)(.*)$/s.exec(this.type) ?? [];
    const get = GETTERS.get(code);
    if (!get) {
      throw this.error(
        `has the type ${quote(this.type)}, which is not read. Convert it with astype(float)`,
      );
    }
    const width = Number(code[1]);
    if (this.data.length !== width * this.length) {
      throw this.error(
        `has ${this.data.length} bytes, where the shape ${this.shapeText} needs ${width * this.length}. ` +
          (this.data.length < width * this.length
            ? 'It may be cut off'
            : 'Save one array to a file'),
      );
    }
    const [view, little] = [viewOf(this.data), order !== '>'];
    return (index) => {
      const raw = get(view, width * (this.isFortran ? this.transposed(index) : index), little);
      const value = Number(raw);
      if (!Number.isFinite(value))
        throw this.error(`must hold finite numbers, but has ${value} at ${this.placeOf(index)}`);
      if (typeof raw === 'bigint' && !Number.isSafeInteger(value))
        this.file.checkRounding(String(raw), value);
      return value;
    };
  }

  /** Likewise, for integers from `min` to `max`. */
  integerReader(min: number, max: number): (index: number) => number {
    const at = this.reader();
    return (index) => {
      const value = at(index);
      if (Number.isInteger(value) && value >= min && value <= max) return value;
      throw this.error(
        `must hold integers from ${min} to ${max}, but has ${value} at ${this.placeOf(index)}`,
      );
    };
  }

  /** Of an array that is one short word in ASCII, as bytes or as UTF-32. */
  word(): string {
    return utf8(this.data.subarray(0, LONGEST_TEXT)).replaceAll('\0', '');
  }

  /** `expected` has `undefined` for an axis of any length. */
  withShape(...expected: (number | undefined)[]): this {
    const { shape } = this;
    if (shape.length === expected.length && shape.every((n, k) => n === (expected[k] ?? n)))
      return this;
    const wanted = expected.map((n) => n ?? 'any').join(', ');
    throw this.error(`must have the shape (${wanted}), but has ${this.shapeText}`);
  }

  error(predicate: string): InputError {
    return new InputError(`${this.title} ${predicate}.`);
  }

  private transposed(index: number): number {
    let place = 0;
    for (let axis = this.shape.length - 1; axis >= 0; axis--) {
      const extent = this.shape[axis];
      place = place * extent + (index % extent);
      index = Math.floor(index / extent);
    }
    return place;
  }

  private placeOf(index: number): string {
    let stride = this.length;
    return `[${this.shape.map((extent) => Math.floor(index / (stride /= extent)) % extent).join(', ')}]`;
  }
}

function halfPrecision(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? 1024 + fraction : 2 * fraction) * 2 ** (exponent - 25);
}
