import type { Connection } from './connect.js';

const BEAT_MS = 1000;
const LONGEST_SILENCE_BEATS = 10;

/** Redis or a worker failed, and not the input. The command line shows it without a stack. */
export function clusterError(message: string): Error {
  return Object.assign(new Error(message), { name: 'SystemError' });
}

/**
 * A submitter's hold on Redis. Commands wait out an outage, so without this one that lasts would
 * hang the run: it fails all that is guarded once no heartbeat has come back for ten seconds.
 */
export class Link {
  private readonly guards = new Set<(error: Error) => void>();
  private readonly timer: NodeJS.Timeout;
  private missedBeats = 0;
  private failure?: Error;
  /** Redis stopped answering. */
  isLost = false;

  constructor(
    private readonly connection: Connection,
    beat: () => Promise<void>,
  ) {
    this.timer = setInterval(() => {
      if (this.missedBeats++ === 0) {
        this.guard(beat()).then(
          () => (this.missedBeats = 0),
          (error: Error) => this.end(error),
        );
      } else if (this.missedBeats > LONGEST_SILENCE_BEATS) {
        this.isLost = true;
        this.end(
          clusterError(
            `Lost Redis at ${connection.place}. Once it is back, the same command resumes.`,
          ),
        );
      }
    }, BEAT_MS);
  }

  guard<T>(work: Promise<T>): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      if (this.failure) reject(this.failure);
      this.guards.add(reject);
      work
        .then(resolve, (error: Error) => reject(this.inWords(error)))
        .finally(() => this.guards.delete(reject));
    });
  }

  /** Stops the heartbeat, and fails whatever is still guarded. */
  end(error: Error): void {
    clearInterval(this.timer);
    this.failure ??= error;
    for (const reject of this.guards) reject(this.failure);
  }

  private inWords(error: Error): Error {
    return error.name === 'ReplyError'
      ? clusterError(`Redis at ${this.connection.place} refused: ${error.message}`)
      : error;
  }
}
