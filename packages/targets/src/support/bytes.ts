/** `mark` has a character for each byte. */
export function hasMark(bytes: Uint8Array, mark: string, at = 0): boolean {
  return [...mark].every((char, i) => bytes[at + i] === char.charCodeAt(0));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** A browser's decoder takes no shared memory, so this is for pieces small enough to copy. */
export function utf8(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes.slice());
}
