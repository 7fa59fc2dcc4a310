import { findByte } from './bulk/find-byte.js';

const CHUNK_BYTES = 2 ** 20;

/** By its byte-order mark, or else by the zero byte that goes with an ASCII character. */
export function utf16Of([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return undefined;
}

/** To UTF-8, in pieces that a string can hold. */
export function transcode(bytes: Uint8Array, encoding: string): Uint8Array {
  const [decoder, encoder] = [new TextDecoder(encoding), new TextEncoder()];
  const chunks: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    chunks.push(
      encoder.encode(decoder.decode(bytes.subarray(at, at + CHUNK_BYTES), { stream: true })),
    );
  }
  chunks.push(encoder.encode(decoder.decode()));
  const joined = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let end = 0;
  for (const chunk of chunks) {
    joined.set(chunk, end);
    end += chunk.length;
  }
  return joined;
}

/**
 * Takes each byte that is no part of a UTF-8 character as Windows-1252; nothing if there is none.
 * Going byte by byte keeps a label one variable in a file that two programs have written to.
 */
export function fromWindows1252(bytes: Uint8Array): Uint8Array | undefined {
  const first = findByte(bytes, 0x80, 0xff);
  if (first < 0) return undefined;
  let strays = 0;
  for (let at = nextStray(bytes, first); at < bytes.length; at = nextStray(bytes, at + 1)) strays++;
  if (strays === 0) return undefined;
  const characters = Array.from({ length: 128 }, (_, k) =>
    transcode(Uint8Array.of(128 + k), 'windows-1252'),
  );
  const out = new Uint8Array(bytes.length + 2 * strays);
  let size = 0;
  for (let at = 0; at < bytes.length; at++) {
    for (const stray = nextStray(bytes, at); at < stray; at++) out[size++] = bytes[at];
    if (at < bytes.length) for (const byte of characters[bytes[at] - 128]) out[size++] = byte;
  }
  return out.subarray(0, size);
}

function nextStray(bytes: Uint8Array, at: number): number {
  while (at < bytes.length) {
    const lead = bytes[at];
    if (lead < 0x80) {
      at++;
      continue;
    }
    if (lead < 0xc2 || lead > 0xf4) return at;
    const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    for (let k = 1; k < length; k++) if ((bytes[at + k] & 0xc0) !== 0x80) return at;
    // Too long a form, a surrogate, or beyond the last code point.
    const second = bytes[at + 1];
    if ((lead === 0xe0 && second < 0xa0) || (lead === 0xf0 && second < 0x90)) return at;
    if ((lead === 0xed && second >= 0xa0) || (lead === 0xf4 && second >= 0x90)) return at;
    at += length;
  }
  return at;
}
