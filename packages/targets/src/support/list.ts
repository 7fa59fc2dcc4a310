/** A typed array that grows by doubling: a plain array of 50 million numbers would not fit. */
export class List<A extends Int32Array | Float64Array> {
  length = 0;
  private items: A;

  constructor(private readonly Type: new (length: number) => A) {
    this.items = new Type(16);
  }

  push(value: number): void {
    if (this.length === this.items.length) this.reserve(this.length + 1);
    this.items[this.length++] = value;
  }

  /** An entry that was never written is 0. */
  at(index: number): number {
    return index < this.length ? this.items[index] : 0;
  }

  add(index: number, value: number): void {
    this.extend(index + 1);
    this.items[index] += value;
  }

  /** Appends zeros until there are `length` entries. */
  extend(length: number): void {
    if (length > this.items.length) this.reserve(length);
    if (length > this.length) this.length = length;
  }

  /** The entries without a copy, until the next is added. */
  view(): A {
    return this.items.subarray(0, this.length) as A;
  }

  /** Hands the entries over without a copy, and starts afresh. */
  take(): A {
    const taken = this.view();
    this.items = new this.Type(16);
    this.length = 0;
    return taken;
  }

  private reserve(capacity: number): void {
    const items = new this.Type(Math.max(capacity, 2 * this.items.length));
    items.set(this.items.subarray(0, this.length));
    this.items = items;
  }
}
