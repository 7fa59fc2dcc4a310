import { InputError, LIMITS, type ModelFile } from '@cubewalk/core';
import { fromWindows1252, transcode, utf16Of } from './encodings.js';
import { located } from './errors.js';
import { gunzip, isGzip } from './gzip.js';

/** A file as it lies on the disk. The name is for messages, and need not be a path. */
export interface Source {
  readonly name: string;
  readonly bytes: Uint8Array;
}

const LF = 10;
const CR = 13;
const DOS_END_OF_FILE = 26;
/** Engines hold no longer string. */
const LONGEST_TEXT = 2 ** 29 - 24;

/** Files that people mistake for a model file, by their first bytes. */
const CONTAINERS = [
  ['PK\x03\x04', 'a zip archive or a workbook. Unpack it, or save the sheet as CSV'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook. Save the sheet as CSV'],
  ['\xfd7zXZ', 'compressed with xz. Unpack it first, or use gzip'],
  ['BZh9', 'compressed with bzip2. Unpack it first, or use gzip'],
  ['\x28\xb5\x2f\xfd', 'compressed with zstd. Unpack it first, or use gzip'],
  ['\x93NUMPY', 'a NumPy array. Save it as CSV, with numpy.savetxt'],
];

/** Inflates, and brings any encoding and line ends to one form. A clean file is not copied. */
export function decodeFile({ name, bytes: raw }: Source): ModelFile & { readonly note?: string } {
  return located(name, undefined, () => {
    if (raw.length > LIMITS.fileBytes)
      throw new InputError('The file is larger than the limit of 2 GiB.');
    // A Node Buffer is viewed as a plain array, so that the readers' loops meet one type.
    const view = new Uint8Array(raw.buffer, raw.byteOffset, raw.length);
    const plain = isGzip(view) ? gunzip(view) : view;
    refuseContainers(plain);
    const utf16 = utf16Of(plain);
    const legacy = utf16 ? undefined : fromWindows1252(plain);
    const bytes = withUnixLineEnds(
      withoutMarks(utf16 ? transcode(plain, utf16) : (legacy ?? plain)),
    );
    if (bytes.every((byte) => byte <= 32)) throw new InputError('The file is empty.');
    if (bytes.includes(0)) {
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

function startsWith(bytes: Uint8Array, mark: string): boolean {
  return [...mark].every((char, i) => bytes[i] === char.charCodeAt(0));
}

function refuseContainers(bytes: Uint8Array): void {
  for (const [mark, what] of CONTAINERS) {
    if (startsWith(bytes, mark)) throw new InputError(`The file is ${what}.`);
  }
}

function withoutMarks(bytes: Uint8Array): Uint8Array {
  while (startsWith(bytes, '\xef\xbb\xbf')) bytes = bytes.subarray(3);
  return bytes.at(-1) === DOS_END_OF_FILE ? bytes.subarray(0, -1) : bytes;
}

function withUnixLineEnds(bytes: Uint8Array): Uint8Array {
  if (!bytes.includes(CR)) return bytes;
  const out = new Uint8Array(bytes.length);
  let size = 0;
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i] !== CR) out[size++] = bytes[i];
    else if (bytes[i + 1] !== LF) out[size++] = LF;
  }
  return out.subarray(0, size);
}
