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
    const key = keyOf(seed, stream);
    return fromKey([seed, stream].every(isSafeInKey) ? key : digest(key));
  }

  /**
   * `fromSeed` without its hashing, for a model that a seed must keep naming. Long seeds, and those
   * with characters beyond Latin-1, can share a stream.
   */
  static fromUnhashedSeed(seed: Seed, stream: number | string = 0): Random {
    return fromKey(keyOf(seed, stream));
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

/**
 * seedrandom keeps one byte of each character, and its RC4 barely mixes the end of a long key: at
 * 64 characters, streams such as 12 and 21 begin to coincide.
 */
const LONGEST_UNHASHED = 40;

function isSafeInKey(part: Seed): boolean {
  const text = String(part);
  return text.length <= LONGEST_UNHASHED && !/[\u0100-\uffff]/.test(text);
}

/** JSON closes the key: seedrandom cycles a bare string, which would make "1" and "11" equal. */
function keyOf(seed: Seed, stream: number | string): string {
  return JSON.stringify([String(seed), stream]);
}

const FNV = { basis: 0x6c62272e07bb014262b821756295c58dn, prime: 2n ** 88n + 0x13bn };

/** The 128-bit FNV-1a hash (Fowler, Noll and Vo) of the text's UTF-8, in hex. */
function digest(text: string): string {
  let hash = FNV.basis;
  for (const byte of new TextEncoder().encode(text))
    hash = BigInt.asUintN(128, (hash ^ BigInt(byte)) * FNV.prime);
  return hash.toString(16);
}

function fromKey(key: string): Random {
  const source = seedrandom(key);
  return new Random(Uint32Array.from({ length: 4 }, () => source.int32()));
}
