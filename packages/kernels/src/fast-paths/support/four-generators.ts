const LANES = 4;
/** Any state but all zeros keeps the generator of an unused lane going. */
const IDLE_WORD = 0x9e3779b9;

/** The generators of assembly/four-generators.ts, in a module's memory. */
export class FourGenerators {
  private readonly words: Uint32Array;

  constructor(buffer: ArrayBufferLike, address: number) {
    this.words = new Uint32Array(buffer, address, 4 * LANES).fill(IDLE_WORD);
  }

  load(lane: number, random: Uint32Array): void {
    random.forEach((word, k) => (this.words[LANES * k + lane] = word));
  }

  save(lane: number): Uint32Array {
    return new Uint32Array(4).map((_, k) => this.words[LANES * k + lane]);
  }
}
