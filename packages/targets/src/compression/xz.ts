import { InputError } from '@cubewalk/core';
import libraries from '#libraries';
import { hasMark, viewOf } from '../support/bytes.js';
import { blamingTheData, damaged, tooLarge } from './faults.js';

/** Of a stream's header, and of its footer. */
const FRAME_BYTES = 12;
/** How the library reports a dictionary above 64 MiB, or a filter or check that it lacks. */
const UNSUPPORTED = /error code [2346]$/;

interface Stream {
  readonly packed: Uint8Array;
  readonly size: number;
}

export function isXz(bytes: Uint8Array): boolean {
  return hasMark(bytes, '\xfd7zXZ\0');
}

export async function unxz(packed: Uint8Array, limit: number): Promise<Uint8Array> {
  const streams = blamingTheData('xz', () => streamsOf(packed));
  const size = streams.reduce((sum, stream) => sum + stream.size, 0);
  if (size > limit) throw tooLarge('xz', limit);
  const bytes = new Uint8Array(size);
  let at = 0;
  for (const stream of streams) await inflateInto(bytes.subarray(at, (at += stream.size)), stream);
  return bytes;
}

/** The library stops after one stream. Each ends in an index, which leads back to its start. */
function streamsOf(packed: Uint8Array): Stream[] {
  const streams: Stream[] = [];
  for (let end = packed.length; end > 0;) {
    while (packed[end - 1] === 0) end--;
    if (!hasMark(packed, 'YZ', end - 2)) throw damaged('xz');
    const index = end - FRAME_BYTES - 4 * (viewOf(packed).getUint32(end - 8, true) + 1);
    if (packed[index] !== 0) throw damaged('xz');
    let at = index + 1;
    const nextNumber = (): number => {
      for (let [value, unit] = [0, 1]; at < end && unit < 2 ** 63; unit *= 128) {
        value += unit * (packed[at] & 127);
        if (packed[at++] < 128) return value;
      }
      throw damaged('xz');
    };
    let [start, size] = [index - FRAME_BYTES, 0];
    for (let blocks = nextNumber(); blocks > 0; blocks--) {
      start -= 4 * Math.ceil(nextNumber() / 4);
      size += nextNumber();
    }
    if (start < 0) throw damaged('xz');
    streams.push({ packed: packed.subarray(start, end), size });
    end = start;
  }
  return streams.reverse();
}

async function inflateInto(out: Uint8Array, { packed }: Stream): Promise<void> {
  const { XzReadableStream } = await libraries.xz();
  const source = new ReadableStream<Uint8Array>({
    start(controller) {
      controller.enqueue(packed);
      controller.close();
    },
  });
  const reader = new XzReadableStream(source).getReader();
  const next = (): Promise<Uint8Array | undefined> =>
    reader.read().then(
      ({ value }) => value,
      (error: Error) => {
        throw causeOf(error);
      },
    );
  let size = 0;
  for (let chunk = await next(); chunk; chunk = await next()) {
    if (size + chunk.length > out.length) {
      await reader.cancel().catch(() => {});
      throw damaged('xz');
    }
    out.set(chunk, size);
    size += chunk.length;
  }
  if (size < out.length) throw damaged('xz');
}

/** A fault that is not the data's, such as a lack of memory, must not pass for damage. */
function causeOf({ message }: Error): InputError {
  if (/error code/.test(message) && !UNSUPPORTED.test(message)) return damaged('xz');
  const cause = UNSUPPORTED.test(message)
    ? 'it is damaged, or has a SHA-256 check, a special filter or a dictionary above 64 MiB'
    : message;
  return new InputError(`The xz data cannot be inflated: ${cause}. Unpack it with xz -d.`);
}
