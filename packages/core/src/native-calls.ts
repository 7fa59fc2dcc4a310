/**
 * What a pool shares with the native addons in its threads, so as to end none of them within a call:
 * the key of an `Int32Array` in the threads' environment data, and the places of its two words.
 */
export const NATIVE_CALLS = { key: 'cubewalk.nativeCalls', running: 0, isClosed: 1 } as const;
