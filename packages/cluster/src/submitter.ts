import { Queue, QueueEvents } from 'bullmq';
import { EventEmitter } from 'node:events';
import { connect, type Connection } from './connect.js';
import { digest } from './digest.js';
import { announce, PREFIX, QUEUE, removeIdleQueue, SUBMITTERS, type Ticket } from './layout.js';
import { clusterError, Link } from './link.js';
import { RunStore } from './run-store.js';

export interface SubmitterOptions {
  /** What the run is. A submitter that gives the same again finds what the earlier one left. */
  readonly run: string;
  /** The files that jobs may ask for, by their SHA-256 in hex. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly onNote?: (note: string) => void;
}

/** Hands the jobs of one run, which are only bytes here, to the workers of a Redis. */
export interface Submitter {
  /** How many jobs the present workers take at a time. */
  readonly slots: number;
  /** A job that this run has had computed before is not computed again. */
  run(input: Uint8Array, onProgress?: (fraction: number) => void): Promise<Uint8Array>;
  /** Stores a state that stands for all results so far, which then make room. */
  saveState(state: Uint8Array): Promise<void>;
  loadState(): Promise<Uint8Array | undefined>;
  /** Withdraws the waiting jobs, and removes the run from Redis unless it is to resume later. */
  close(options?: { readonly keep?: boolean }): Promise<void>;
}

/** Events tell of a job's end at once. Looking again covers a Redis that has lost the job. */
const LOOK_AGAIN_MS = 5000;
const CLEAN_UP_MS = 5000;

export async function openSubmitter(url: string, options: SubmitterOptions): Promise<Submitter> {
  const connection = await connect(url);
  const [seconds] = await connection.redis.time();
  const submitter = new QueueSubmitter(connection, options, `${Number(seconds) - 1}999-0`);
  try {
    await submitter.start();
    return submitter;
  } catch (error) {
    await submitter.close({ keep: true });
    throw error;
  }
}

class QueueSubmitter implements Submitter {
  slots = 0;
  private readonly runId: string;
  private readonly store: RunStore;
  private readonly link: Link;
  private readonly queue: Queue<Ticket>;
  private readonly events: QueueEvents;
  /** By job id: `{ fraction }` for progress, and else the job's end. */
  private readonly news = new EventEmitter().setMaxListeners(0);
  private readonly delivered: string[] = [];
  private pending = 0;
  private readonly hasSaid = { waiting: false, reused: false };
  private beating?: Promise<void>;
  private sharing?: Promise<void>;
  private closed?: Promise<void>;

  constructor(
    private readonly connection: Connection,
    private readonly options: SubmitterOptions,
    /** From just before now, since a job can end before the events are first asked for. */
    lastEventId: string,
  ) {
    const shared = { connection: connection.redis, prefix: PREFIX };
    this.runId = digest(options.run);
    this.store = new RunStore(connection.redis, this.runId);
    this.link = new Link(connection, () => (this.beating = this.beat()));
    // Errors reach the caller through the commands and the link.
    this.queue = new Queue<Ticket>(QUEUE, shared).on('error', () => {});
    this.events = new QueueEvents(QUEUE, { ...shared, lastEventId })
      .on('error', () => {})
      .on('progress', ({ jobId, data }) => this.news.emit(jobId, { fraction: Number(data) }))
      .on('completed', ({ jobId }) => this.news.emit(jobId, {}))
      .on('failed', ({ jobId, failedReason }) => this.news.emit(jobId, { failedReason }));
  }

  async start(): Promise<void> {
    await this.link.guard(Promise.all([this.events.waitUntilReady(), this.beat()]));
  }

  /** Also opens the run again where it is gone, as it is after Redis restarted empty. */
  private async beat(): Promise<void> {
    const { redis, place } = this.connection;
    await announce(redis, this.runId);
    await this.store.open();
    const workers = await this.queue.getWorkers();
    this.slots = workers.reduce(
      (sum, { rawname }) => sum + (Number(/:w:(\d+)$/.exec(rawname)?.[1]) || 1),
      0,
    );
    const isWaiting = this.slots === 0 && this.pending > 0;
    if (isWaiting && !this.hasSaid.waiting) {
      this.options.onNote?.(
        `Waiting for a worker on ${place}. Start one with: cubewalk worker --redis URL`,
      );
    }
    this.hasSaid.waiting = isWaiting;
  }

  run(input: Uint8Array, onProgress?: (fraction: number) => void): Promise<Uint8Array> {
    this.pending++;
    return this.link.guard(this.resultOf(input, onProgress)).finally(() => this.pending--);
  }

  private async resultOf(
    input: Uint8Array,
    onProgress?: (fraction: number) => void,
  ): Promise<Uint8Array> {
    const job = digest(input);
    for (let looks = 0; !this.closed; looks++) {
      // Listening starts first, so that an end between the look and the wait is not missed.
      const { ended, stop } = this.listen(job, onProgress);
      try {
        const result = await this.store.read(`result:${job}`);
        if (result) {
          if (looks === 0) this.sayReused();
          this.delivered.push(job);
          return result;
        }
        await this.enqueue(job, input);
        const failedReason = await ended;
        if (failedReason) throw clusterError(`A job failed: ${failedReason}.`);
      } finally {
        stop();
      }
    }
    throw clusterError('The run was closed.');
  }

  private listen(
    job: string,
    onProgress?: (fraction: number) => void,
  ): { ended: Promise<string | undefined>; stop: () => void } {
    let stop = (): void => {};
    const ended = new Promise<string | undefined>((resolve) => {
      const timer = setTimeout(resolve, LOOK_AGAIN_MS, undefined).unref();
      const hear = ({
        fraction,
        failedReason,
      }: {
        fraction?: number;
        failedReason?: string;
      }): void => (fraction === undefined ? resolve(failedReason) : onProgress?.(fraction));
      this.news.on(this.jobId(job), hear);
      stop = () => {
        clearTimeout(timer);
        this.news.off(this.jobId(job), hear);
      };
    });
    return { ended, stop };
  }

  private async enqueue(job: string, input: Uint8Array): Promise<void> {
    await (this.sharing ??= this.shareFiles().finally(() => (this.sharing = undefined)));
    if (!(await this.store.has(`input:${job}`))) await this.store.write(`input:${job}`, input);
    if (this.closed) return;
    // BullMQ ignores an id that it still holds.
    const settings = { jobId: this.jobId(job), removeOnComplete: true, removeOnFail: true };
    await this.queue.add('job', { run: this.runId, job }, settings);
  }

  private async shareFiles(): Promise<void> {
    for (const [hash, bytes] of this.options.files) {
      if (!(await this.store.has(`file:${hash}`))) await this.store.write(`file:${hash}`, bytes);
    }
  }

  private jobId(job: string): string {
    return `${this.runId.slice(0, 16)}-${job}`;
  }

  private sayReused(): void {
    if (!this.hasSaid.reused)
      this.options.onNote?.('Using the results that this run left in Redis.');
    this.hasSaid.reused = true;
  }

  async saveState(state: Uint8Array): Promise<void> {
    const covered = this.delivered.splice(0).map((job) => `result:${job}` as const);
    await this.link.guard(this.store.write('state', state).then(() => this.store.remove(covered)));
  }

  loadState(): Promise<Uint8Array | undefined> {
    return this.link.guard(this.store.read('state'));
  }

  close({ keep = false } = {}): Promise<void> {
    return (this.closed ??= this.shutDown(keep));
  }

  private async shutDown(keep: boolean): Promise<void> {
    this.link.end(clusterError('The run was closed.'));
    if (!this.link.isLost) {
      // What cannot be removed now expires. That must not cost the caller a finished result.
      const patience = new Promise((resolve) => setTimeout(resolve, CLEAN_UP_MS).unref());
      await Promise.race([this.cleanUp(keep).catch(() => {}), patience]);
    }
    this.connection.redis.disconnect();
    await Promise.allSettled([this.events.close(), this.queue.close()]);
  }

  private async cleanUp(keep: boolean): Promise<void> {
    const { redis } = this.connection;
    // A heartbeat under way would open the run again.
    await this.beating;
    await Promise.all((await this.store.jobs()).map((job) => this.queue.remove(this.jobId(job))));
    if (!keep) await this.store.removeAll();
    await redis.zrem(SUBMITTERS, this.runId);
    await removeIdleQueue(redis);
  }
}
