// `#libraries` outside Node, where nothing can be loaded both late and synchronously.
// @ts-expect-error It has no types.
import bitsOf from '@openpgp/unbzip2-stream/lib/bit_iterator.js';
// @ts-expect-error Nor has this.
import decoder from '@openpgp/unbzip2-stream/lib/bzip2.js';
import { parse } from 'csv-parse/browser/esm/sync';
import { Gunzip, Inflate } from 'fflate/browser';
import type * as xzDecompress from 'xz-decompress';

interface Bits {
  readonly bytesRead: number;
}

/** The parts behind the package's stream, which is asynchronous. Its version is pinned for them. */
export interface Bzip2 {
  bitsOf(nextBytes: () => Uint8Array): Bits;
  decoder: {
    /** Gives the stream's level, from 1 to 9. */
    header(bits: Bits): number;
    /** Decodes one block. Gives the checksum so far, or null at the stream's end. */
    decompress(
      bits: Bits,
      write: (byte: number) => void,
      scratch: Int32Array,
      blockSize: number,
      checksum: number,
    ): number | null;
  };
}

const bzip2 = (): Bzip2 => ({ bitsOf, decoder });
const csvParse = (): { parse: typeof parse } => ({ parse });
const fflate = (): { Gunzip: typeof Gunzip; Inflate: typeof Inflate } => ({ Gunzip, Inflate });
const xz = async (): Promise<Pick<typeof xzDecompress, 'XzReadableStream'>> =>
  (await import('xz-decompress')).default;

export default { bzip2, csvParse, fflate, xz };
