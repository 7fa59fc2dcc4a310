// Nearly every line of a large list of terms is just "i j w". This reads runs of those, and leaves the
// other lines and all errors to a `Scanner`.
import { BYTES, MAX_TERMS, TERMS, WINDOW_BYTES, windowFor, type Window } from './window.js';

export class PlainTerms {
  /** Of the latest run: i, j and w of each term, until any other bytes are read. */
  readonly numbers: Float64Array;
  count = 0;
  private readonly window?: Window;
  private start = 0;
  private loads = NaN;

  /** i and j go from `first` to `last`. */
  constructor(
    private readonly bytes: Uint8Array,
    private readonly first: number,
    private readonly last: number,
  ) {
    this.window = windowFor(bytes);
    this.numbers = this.window?.terms ?? new Float64Array();
  }

  /** Reads up to `most` lines from `at` on. Gives the place of the last one's end, or else `at`. */
  read(at: number, most: number): number {
    const { window } = this;
    if (!window) return at;
    if (window.loads !== this.loads || at < this.start || at > this.start + WINDOW_BYTES / 2) {
      window.load(this.bytes, (this.start = at));
      this.loads = window.loads;
    }
    const shift = BYTES - this.start;
    this.count = window.calls.readTerms(
      at + shift,
      Math.min(most, MAX_TERMS),
      this.first,
      this.last,
      TERMS,
    );
    return window.calls.done.value - shift;
  }
}
