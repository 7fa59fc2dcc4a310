const SEGMENT_SECONDS = 0.15;
/** Each segment loads and saves every spin, so those of a large model must last longer. */
const SECONDS_PER_SPIN = 1e-7;
const LONGEST_SECONDS = 1;
const FASTEST_GROWTH = 8;

/** Sizes segments by the clock: short enough to stop promptly, long enough to be worth handing out. */
export class Pace {
  /** The latest speed, for all chains together. */
  secondsPerStep = 0;
  private steps = 1;
  private readonly aim: number;

  constructor(spins: number) {
    this.aim = Math.min(SEGMENT_SECONDS + spins * SECONDS_PER_SPIN, LONGEST_SECONDS);
  }

  /** The next segment's steps: a multiple of `quantum`, within the limits where one quantum is. */
  next(quantum: number, maxSteps: number, secondsLeft: number): number {
    const inTime = this.secondsPerStep > 0 ? secondsLeft / this.secondsPerStep : Infinity;
    return quantum * Math.max(1, Math.floor(Math.min(this.steps, maxSteps, inTime) / quantum));
  }

  observe(steps: number, seconds: number, shortestSeconds = 0): void {
    this.secondsPerStep = seconds / steps;
    // Growth is capped, since a few quick steps say little about the next ones.
    this.steps = Math.min(
      Math.max(this.aim, shortestSeconds) / this.secondsPerStep,
      Math.max(FASTEST_GROWTH * steps, this.steps),
    );
  }

  /** Nothing tells what the next steps will cost. */
  restart(): void {
    this.steps = 1;
  }

  /** Steps may cost far more at another setting. */
  expectChange(): void {
    this.steps /= FASTEST_GROWTH;
  }
}
