import { BYTES, WINDOW_BYTES, windowFor } from './window.js';

/** The place of the first byte from `low` to `high`, or −1. */
export function findByte(bytes: Uint8Array, low: number, high = low): number {
  const window = windowFor(bytes);
  if (!window)
    return low === high
      ? bytes.indexOf(low)
      : bytes.findIndex((byte) => byte >= low && byte <= high);
  for (let start = 0; start < bytes.length; start += WINDOW_BYTES) {
    const end = BYTES + window.load(bytes, start);
    const found = window.calls.findByte(BYTES, end, low, high);
    if (found < end) return start + found - BYTES;
  }
  return -1;
}
