import type { KernelChoice } from '@cubewalk/core';
import type { InlineEngine, Segment } from '@cubewalk/core/internal';
import type { ThreadPool } from '../jobs/thread-pool.js';
import type { Portable } from '../model/open-model.js';
import type { Runner } from './relay.js';

/** The threads of a run: this one, and workers that each keep their place. */
export class WorkerGroup {
  /** So many workers have built the model. */
  ready = 0;
  /** One of them could not, as where a module refuses to load in a thread. */
  hasFailed = false;
  private readonly threads: ThreadPool[] = [];
  private starting: Promise<void> = Promise.resolve();
  private closed = false;

  constructor(
    private readonly portable: () => Portable,
    private readonly inline: InlineEngine<KernelChoice>,
  ) {}

  /** Starts a worker for each part that has none, and has it set up that part's chains. */
  async start(setting: KernelChoice, parts: readonly Segment[]): Promise<void> {
    if (parts.length <= this.threads.length) return;
    const { threadPool } = await import('../jobs/thread-pool.js');
    if (this.closed) return;
    const setUps = parts.slice(this.threads.length).map(({ states, from }) => {
      const thread = threadPool(this.portable().resources, 1);
      this.threads.push(thread);
      return this.runnerOn(thread, setting)({ states, from, to: from });
    });
    // A worker that cannot set up fails any segment that it is given, which reports why.
    this.starting = Promise.allSettled([this.starting, ...setUps]).then((ends) => {
      this.hasFailed ||= ends.some(({ status }) => status === 'rejected');
      this.ready = parts.length;
    });
  }

  whenReady(): Promise<void> {
    return this.starting;
  }

  here(setting: KernelChoice, deadline?: number): Runner {
    return async (segment) => {
      // The workers must first be sent their segments, and a signal be heard.
      await new Promise(setImmediate);
      if (this.closed) throw new Error('The run is over.');
      const began = performance.now();
      const results = this.inline.run(setting, segment, undefined, deadline);
      return { results, seconds: (performance.now() - began) / 1000 };
    };
  }

  workers(setting: KernelChoice): Runner[] {
    return this.threads.map((thread) => this.runnerOn(thread, setting));
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all(this.threads.map((thread) => thread.close()));
  }

  private runnerOn(thread: ThreadPool, setting: KernelChoice): Runner {
    return async (segment) => {
      const input = { model: this.portable().spec, setting, segment };
      const before = thread.busySeconds;
      const results = await thread.run({ kind: 'chains', input });
      return { results, seconds: thread.busySeconds - before };
    };
  }
}
