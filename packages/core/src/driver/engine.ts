import type { Sampler } from '../contracts/sampler.js';
import type { Model } from '../contracts/target.js';
import { withDeadline } from '../deadline.js';
import { segmentRunner, type ChainResult, type Segment, type SegmentRunner } from './segment.js';

/** Where a run's segments are computed. `Setting` is what warm-up tunes, as plain JSON. */
export interface Engine<Setting> {
  sampler(setting: Setting): Sampler;
  /**
   * `secondsLeft` estimates the rest of the run, which tells whether threads would pay. Work in
   * this thread throws `OutOfTime` once `performance.now()` has passed the `deadline`.
   */
  run(
    setting: Setting,
    segment: Segment,
    secondsLeft: number,
    deadline?: number,
  ): ChainResult[] | Promise<ChainResult[]>;
  /** How long the next segment should take at least, where handing one out is costly. */
  readonly segmentSeconds?: number;
}

export interface InlineEngine<Setting> extends Engine<Setting> {
  run(setting: Setting, segment: Segment, secondsLeft?: number, deadline?: number): ChainResult[];
}

/** Computes in this thread, and keeps the sampler of the latest setting. */
export function inlineEngine<Setting>(
  model: Model,
  createSampler: (setting: Setting) => Sampler,
): InlineEngine<Setting> {
  let latest: { key: string; sampler: Sampler; run: SegmentRunner } | undefined;
  function prepared(setting: Setting): NonNullable<typeof latest> {
    const key = JSON.stringify([setting]);
    if (latest?.key !== key) {
      const sampler = createSampler(setting);
      latest = { key, sampler, run: segmentRunner(model, sampler) };
    }
    return latest;
  }
  return {
    sampler: (setting) => prepared(setting).sampler,
    run(setting, segment, _secondsLeft, deadline = Infinity) {
      const { run } = prepared(setting);
      return withDeadline(deadline, () => run(segment));
    },
  };
}
