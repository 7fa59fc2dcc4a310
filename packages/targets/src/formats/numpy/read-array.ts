import type { Source } from '../../compression/unpack.js';
import { unpackFile } from '../../reading/decode.js';
import { located } from '../../reading/errors.js';
import { OpenFile } from '../../reading/open-file.js';
import { NumpyArray } from './array.js';

/** The numbers of an .npy file, with the last axis changing fastest. */
export function readArray(source: Source): { shape: readonly number[]; values: Float64Array } {
  const file = unpackFile(source);
  return located(file.name, undefined, () => {
    const array = new NumpyArray('The array', file.bytes, new OpenFile(file, ''));
    const at = array.reader();
    return { shape: array.shape, values: new Float64Array(array.length).map((_, k) => at(k)) };
  });
}
