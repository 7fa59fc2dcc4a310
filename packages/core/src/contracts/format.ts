import type { Model } from './target.js';

/** A model file after decoding: inflated, in UTF-8, with no byte-order mark and `\n` line ends. */
export interface ModelFile {
  readonly name: string;
  /** Large files are read from here: a string cannot hold them. */
  readonly bytes: Uint8Array;
  text(): string;
}

export interface Reading {
  readonly target: Model;
  /** How the file was read and which sign was taken, in a few words for the user. */
  readonly description: string;
}
