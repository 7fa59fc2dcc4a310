import type { Progress } from '@cubewalk/core';
import { printable } from '@cubewalk/core/internal';
import type { SingleBar } from 'cli-progress';
import { createRequire } from 'node:module';
import { say } from './say.js';

const QUIET_SECONDS = 0.7;
/** Before this share, the time so far is mostly start-up, and foretells nothing. */
const FIRST_FORECAST = 0.02;
/** Where stderr is a file or a pipe, a plain line stands in for the bar. */
const SECONDS_BETWEEN_LINES = 5;

/** Progress on stderr. It draws when it is updated, since a busy thread runs no timers. */
export class ProgressDisplay {
  private readonly began = performance.now();
  private bar?: SingleBar;
  private nextLine = SECONDS_BETWEEN_LINES;

  get seconds(): number {
    return (performance.now() - this.began) / 1000;
  }

  update({ stage, fraction, best }: Progress): void {
    const { seconds } = this;
    if (seconds < QUIET_SECONDS) return;
    const left =
      (best === undefined ? '' : `, best so far ${best}`) +
      (fraction >= FIRST_FORECAST
        ? `, ${duration((seconds * (1 - fraction)) / fraction)} left`
        : '');
    if (process.stderr.isTTY) {
      const words = { stage: printable(stage), left };
      (this.bar ??= startBar(words)).update(fraction, words);
    } else if (seconds >= this.nextLine) {
      say(`${stage}: ${Math.floor(100 * fraction)}%${left}`);
      this.nextLine = seconds + Math.max(SECONDS_BETWEEN_LINES, seconds / 10);
    }
  }

  clear(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}

function startBar(payload: object): SingleBar {
  const library = createRequire(import.meta.url)('cli-progress') as typeof import('cli-progress');
  const bar = new library.SingleBar(
    // Wrapping stays on and the cursor visible, so that a killed run leaves the terminal as it was.
    {
      format: '{bar} {percentage}%  {stage}{left}',
      barsize: 30,
      clearOnComplete: true,
      linewrap: true,
    },
    library.Presets.shades_classic,
  );
  bar.start(1, 0, payload);
  return bar;
}

export function duration(seconds: number): string {
  if (seconds < 100) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
