// `#libraries` outside Node, where nothing can be loaded both late and synchronously.
// @ts-expect-error It has no types.
import seekBzip from '@openpgp/seek-bzip';
import { parse } from 'csv-parse/browser/esm/sync';
import { Gunzip, Inflate } from 'fflate/browser';
import type * as xzDecompress from 'xz-decompress';

export interface Bzip2 {
  /** Decodes one stream. */
  decode(input: { readByte(): number }, output: { writeByte(byte: number): void }): void;
}

const bzip2 = (): Bzip2 => seekBzip;
const csvParse = (): { parse: typeof parse } => ({ parse });
const fflate = (): { Gunzip: typeof Gunzip; Inflate: typeof Inflate } => ({ Gunzip, Inflate });
const xz = async (): Promise<Pick<typeof xzDecompress, 'XzReadableStream'>> =>
  (await import('xz-decompress')).default;

export default { bzip2, csvParse, fflate, xz };
