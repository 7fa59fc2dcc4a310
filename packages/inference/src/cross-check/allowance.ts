// How much a cross-check may do. It counts sweeps, so that its result is repeatable.
import { hasCheapUpdates, ownBatch, type Kernel, type Target } from '@cubewalk/core';
import { sweepSeconds } from '@cubewalk/kernels/internal';

const SHARE_OF_A_RUN = 0.12;
/** Where a model's cost is known, so much is always affordable. */
const LEAST_SECONDS = 0.1;
/** Where it is not, so many calls of log p are, if they are at most half the run's. */
const LEAST_CALLS = 20_000;
const SECONDS_PER_VISIT = 5e-8;
/** A step that follows a gradient costs about so many calls of log p. */
const CALLS_PER_GRADIENT_STEP = 8;
/** One chain's share of a batched step costs less than a call alone, as does a fast block Gibbs step. */
const CALLS_PER_QUICK_STEP = 1;
const BREATH_MILLISECONDS = 50;

/** About how many Gibbs sweeps a step of the kernel is worth. */
export function sweepsPerStep(kernel: Kernel, target: Target): number {
  if ('schedule' in kernel) return kernel.schedule === 'random' ? 1 / target.dimension : 1;
  const isCheap = target.gradient && (target.cheapGradient || !hasCheapUpdates(target));
  const isQuick = ownBatch(target) ?? (target.hiddenLayer && kernel.tuned && 'v' in kernel);
  const calls = isQuick ? CALLS_PER_QUICK_STEP : CALLS_PER_GRADIENT_STEP;
  return isCheap ? Math.min(1, calls / target.dimension) : 1;
}

/** For a run of `sweeps` in each of its replicas, of which `lanes` advance together. */
export function affordableSweeps(
  target: Target,
  { sweeps, replicas, lanes }: { sweeps: number; replicas: number; lanes: number },
): number {
  const all = sweeps * replicas;
  if (!hasCheapUpdates(target))
    return Math.max(SHARE_OF_A_RUN * all, Math.min(all / 2, LEAST_CALLS / target.dimension));
  const run = sweeps * Math.max(replicas, lanes) * sweepSeconds(target, lanes);
  const own = sweepSeconds(target, 1) + SECONDS_PER_VISIT * target.dimension;
  return Math.max(SHARE_OF_A_RUN * run, LEAST_SECONDS) / own;
}

export interface Stop {
  readonly signal?: AbortSignal;
  /** On the clock of `performance.now`. */
  readonly deadline?: number;
}

export function secondsLeft({ signal, deadline = Infinity }: Stop): number {
  return signal?.aborted ? 0 : Math.max(0, deadline - performance.now()) / 1000;
}

export class Allowance {
  /** In visits of a site. */
  spent = 0;
  private readonly began = performance.now();
  private breathed = this.began;

  constructor(
    private readonly visits: number,
    private readonly stop: Stop,
  ) {}

  /** Fewer where the deadline would come first, at the pace so far. */
  get left(): number {
    const [seconds, used] = [secondsLeft(this.stop), (performance.now() - this.began) / 1000];
    if (seconds === 0) return 0;
    return Math.min(
      this.visits - this.spent,
      this.spent > 0 ? (seconds * this.spent) / used : Infinity,
    );
  }

  /** Without a turn of the event loop, no signal could be heard. */
  async breathe(): Promise<void> {
    if (performance.now() - this.breathed < BREATH_MILLISECONDS) return;
    await new Promise((resolve) => setTimeout(resolve));
    this.breathed = performance.now();
  }
}
