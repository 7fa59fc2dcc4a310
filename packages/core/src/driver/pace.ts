const SEGMENT_SECONDS = 0.15;
/** Each segment loads and saves every spin, so those of a large model must last longer. */
const SECONDS_A_SPIN = 1e-7;
const LONGEST_SECONDS = 1;
const FASTEST_GROWTH = 8;

/** Sizes segments by the clock: short enough to stop promptly, long enough to be worth handing out. */
export class Pace {
  /** The latest speed, for all chains together. */
  secondsAStep = 0;
  private steps = 1;
  private readonly aim: number;

  constructor(spins: number) {
    this.aim = Math.min(SEGMENT_SECONDS + spins * SECONDS_A_SPIN, LONGEST_SECONDS);
  }

  /** The next segment's steps: a multiple of `quantum`, within the limits where one quantum is. */
  next(quantum: number, mostSteps: number, secondsLeft: number): number {
    const inTime = this.secondsAStep > 0 ? secondsLeft / this.secondsAStep : Infinity;
    return quantum * Math.max(1, Math.floor(Math.min(this.steps, mostSteps, inTime) / quantum));
  }

  observe(steps: number, seconds: number, shortestSeconds = 0): void {
    this.secondsAStep = seconds / steps;
    // Growth is capped, since a few quick steps say little about the next ones.
    this.steps = Math.min(
      Math.max(this.aim, shortestSeconds) / this.secondsAStep,
      Math.max(FASTEST_GROWTH * steps, this.steps),
    );
  }

  /** Steps may cost far more at another setting. */
  expectChange(): void {
    this.steps /= FASTEST_GROWTH;
  }
}
