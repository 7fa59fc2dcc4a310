/** Scores that change, in a tournament tree that knows the lowest. */
export class Lowest {
  private readonly scores: Float64Array;
  private readonly winners: Int32Array;

  constructor(private readonly count: number) {
    this.scores = new Float64Array(count).fill(Infinity);
    this.winners = new Int32Array(2 * count);
    for (let node = 2 * count - 1; node > 0; node--)
      this.winners[node] = node >= count ? node - count : this.winners[2 * node];
  }

  set(item: number, score: number): void {
    const { scores, winners } = this;
    scores[item] = score;
    for (let node = (item + this.count) >> 1; node > 0; node >>= 1) {
      const [left, right] = [winners[2 * node], winners[2 * node + 1]];
      winners[node] = scores[left] <= scores[right] ? left : right;
    }
  }

  best(): number {
    return this.winners[1];
  }
}
