/** A double holds 1e-308 at full precision, and weights are rescaled once they drift by 1e12. */
const WIDEST_SPREAD = 1e270;
const DRIFT = { weights: 1e12, logs: 1e3 };

/** A table: as weights where products cannot underflow, since that needs no exponential, else as logs. */
export class Potential {
  isLog = true;
  /** The log of the factor that was taken out of its values, and −∞ for a table of zeros. */
  scale = 0;
  /** Of the values above zero. */
  least = 0;
  most = 0;

  constructor(
    readonly sites: readonly number[],
    readonly values: Float64Array,
  ) {}

  /** For a table of one entry. */
  get log(): number {
    return this.scale + (this.isLog ? this.values[0] : Math.log(this.values[0]));
  }

  /** The largest weight over the smallest above zero. */
  get spread(): number {
    return this.isLog ? Math.exp(this.most - this.least) : this.most / this.least;
  }

  /** Before its values are written. The writer then keeps `least` and `most`. */
  open(isLog: boolean, scale: number): void {
    this.isLog = isLog;
    this.scale = scale;
    this.least = Infinity;
    this.most = isLog ? -Infinity : 0;
  }

  /** After its values are written. */
  close(): void {
    const { most } = this;
    if (this.least === Infinity) this.scale = -Infinity;
    else if (this.isLog ? Math.abs(most) > DRIFT.logs : Math.max(most, 1 / most) > DRIFT.weights)
      this.rescale();
  }

  /** Takes what `values` holds as logs. */
  holdLogs(): this {
    const { values } = this;
    this.open(true, 0);
    for (let k = 0; k < values.length; k++) {
      if (values[k] > this.most) this.most = values[k];
      if (values[k] < this.least && values[k] > -Infinity) this.least = values[k];
    }
    this.close();
    return this;
  }

  convert(isLog: boolean): void {
    if (this.isLog === isLog) return;
    const { values } = this;
    if (!isLog) this.rescale();
    if (isLog) for (let k = 0; k < values.length; k++) values[k] = Math.log(values[k]);
    else for (let k = 0; k < values.length; k++) values[k] = Math.exp(values[k]);
    this.least = isLog ? Math.log(this.least) : Math.exp(this.least);
    this.most = isLog ? Math.log(this.most) : 1;
    this.isLog = isLog;
  }

  /** Makes the largest weight 1. */
  private rescale(): void {
    const { values, most, isLog } = this;
    const inverse = 1 / most;
    if (isLog) for (let k = 0; k < values.length; k++) values[k] -= most;
    else for (let k = 0; k < values.length; k++) values[k] *= inverse;
    this.scale += isLog ? most : Math.log(most);
    this.least = isLog ? this.least - most : this.least * inverse;
    this.most = isLog ? 0 : 1;
  }
}

export function fitsWeights(first: Potential, second: Potential): boolean {
  return first.spread * second.spread < WIDEST_SPREAD;
}
