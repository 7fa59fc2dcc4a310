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
  /** Guesses and parts left aside that may have changed the model. Every result repeats them. */
  readonly warnings?: readonly string[];
}

/** What a graph or a matrix stands for, which its file does not say. */
export type GraphProblem = 'maxcut' | 'ising' | 'independent-set';
