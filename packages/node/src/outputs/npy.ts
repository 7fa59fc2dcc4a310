/** An array as NumPy stores it. Its content can be read more than once. */
export interface NpyArray {
  readonly type: 'int8' | 'bool' | 'float64';
  readonly shape: readonly number[];
  /** The bytes in row-major order, in pieces that may be reused. */
  content(): Iterable<Uint8Array>;
}

const DESCRIPTIONS = { int8: '|i1', bool: '|b1', float64: '<f8' };

/** NumPy's format 1.0, for arrays of two axes or more. */
export function* npyBytes({ type, shape, content }: NpyArray): Generator<Uint8Array> {
  const keys = `'descr': '${DESCRIPTIONS[type]}', 'fortran_order': False, 'shape': (${shape.join(', ')})`;
  const header = `{${keys}, }`.padEnd(117) + '\n';
  yield Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(header.length, 0)}${header}`, 'latin1');
  yield* content();
}
