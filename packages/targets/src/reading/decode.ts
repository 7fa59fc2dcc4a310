import { InputError, LIMITS, type ModelFile } from '@cubewalk/core';
import { inflationLimit } from '../compression/faults.js';
import { unpack, type Source } from '../compression/unpack.js';
import { hasMark } from '../support/bytes.js';
import { findByte } from './bulk/find-byte.js';
import { fromWindows1252, transcode, utf16Of } from './encodings.js';
import { located } from './errors.js';
import { refuseForeignBytes } from './foreign.js';

const LF = 10;
const CR = 13;
const DOS_END_OF_FILE = 26;
/** Engines hold no longer string. */
const LONGEST_TEXT = 2 ** 29 - 24;

/** Inflates, and brings any encoding and line ends to one form. A clean file is not copied. */
export function decodeFile(source: Source): ModelFile & { readonly note?: string } {
  return asText(unpackFile(source));
}

/** The bytes within any compression. `packedBytes` is the size on the disk. */
export function unpackFile({ name, bytes }: Source, packedBytes = bytes.length): ModelFile {
  return located(name, undefined, () => {
    if (bytes.length > LIMITS.fileBytes)
      throw new InputError('The file is larger than the limit of 2 GiB.');
    // A Node Buffer is viewed as a plain array, so that the readers' loops meet one type.
    const view = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    const plain = unpack({ name, bytes: view }, inflationLimit(packedBytes));
    return { ...plain, text: () => textOf(plain.bytes) };
  });
}

export function asText({ name, bytes: plain }: Source): ModelFile & { readonly note?: string } {
  return located(name, undefined, () => {
    refuseForeignBytes(plain);
    const utf16 = utf16Of(plain);
    const legacy = utf16 ? undefined : fromWindows1252(plain);
    const bytes = withUnixLineEnds(
      withoutMarks(utf16 ? transcode(plain, utf16) : (legacy ?? plain)),
    );
    if (bytes.every((byte) => byte <= 32)) throw new InputError('The file is empty.');
    if (findByte(bytes, 0) >= 0) {
      throw new InputError('The file holds zero bytes, so it is not text. Save it as UTF-8 text.');
    }
    const note = legacy && 'the text is not UTF-8 and was taken as Windows-1252';
    return { name, bytes, text: () => textOf(bytes), note };
  });
}

function textOf(bytes: Uint8Array): string {
  if (bytes.length > LONGEST_TEXT) {
    throw new InputError('This format is limited to 512 MiB. Write the model as coo or uai.');
  }
  return new TextDecoder().decode(bytes);
}

function withoutMarks(bytes: Uint8Array): Uint8Array {
  while (hasMark(bytes, '\xef\xbb\xbf')) bytes = bytes.subarray(3);
  return bytes.at(-1) === DOS_END_OF_FILE ? bytes.subarray(0, -1) : bytes;
}

function withUnixLineEnds(bytes: Uint8Array): Uint8Array {
  if (findByte(bytes, CR) < 0) return bytes;
  const out = new Uint8Array(bytes.length);
  let size = 0;
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i] !== CR) out[size++] = bytes[i];
    else if (bytes[i + 1] !== LF) out[size++] = LF;
  }
  return out.subarray(0, size);
}
