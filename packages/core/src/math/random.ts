import seedrandom from 'seedrandom';

/** The number 7 and the text "7" are the same seed. */
export type Seed = number | string;

/** xoshiro128** (Blackman and Vigna). Its whole state is four words, so a chain travels lightly. */
export class Random {
  private readonly words: Int32Array;

  constructor(state: Uint32Array) {
    this.words = Int32Array.from(state);
  }

  /** Stream number or name `stream` of a seed. Different streams are independent. */
  static fromSeed(seed: Seed, stream: number | string = 0): Random {
    // JSON closes the key: seedrandom cycles a bare string, which would make "1" and "11" equal.
    const source = seedrandom(JSON.stringify([String(seed), stream]));
    return new Random(Uint32Array.from({ length: 4 }, () => source.int32()));
  }

  /** A copy of the state, from which the constructor resumes. */
  save(): Uint32Array {
    return Uint32Array.from(this.words);
  }

  /** 32 random bits, as a signed integer. */
  int32(): number {
    const words = this.words;
    const second = words[1];
    const third = words[2] ^ words[0];
    const fourth = words[3] ^ second;
    words[0] ^= fourth;
    words[1] = second ^ third;
    words[2] = third ^ (second << 9);
    words[3] = (fourth << 11) | (fourth >>> 21);
    const scaled = Math.imul(second, 5);
    return Math.imul((scaled << 7) | (scaled >>> 25), 9);
  }

  /** Uniform on [0, 1), with 53 bits. */
  uniform(): number {
    return ((this.int32() >>> 5) * 2 ** 26 + (this.int32() >>> 6)) * 2 ** -53;
  }

  /** Uniform on 0 … count − 1. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  exponential(): number {
    return -Math.log(1 - this.uniform());
  }

  normal(): number {
    return Math.sqrt(2 * this.exponential()) * Math.cos(2 * Math.PI * this.uniform());
  }

  spin(): number {
    return this.int32() < 0 ? -1 : 1;
  }
}
