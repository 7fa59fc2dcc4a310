import type { Engine } from '@cubewalk/core/internal';
import type { OpenModel } from '../model/open-model.js';
import type { SamplerChoice } from './chains-job.js';
import { pooledEngine } from './pooled-engine.js';

/**
 * Lends `work` the threads for a Gibbs sweep that is tempered or annealed, as `wrap` says, and
 * tells it the seconds that are gone already.
 */
export async function withSweepEngine<Setting, Result>(
  opened: OpenModel,
  threads: number | undefined,
  wrap: (setting: Setting) => Omit<SamplerChoice, 'kernel'>,
  work: (engine: Engine<Setting>, secondsUsed: number) => Promise<Result>,
): Promise<Result> {
  const pooled = await pooledEngine(opened, threads);
  const choice = (setting: Setting): SamplerChoice => ({ kernel: 'gibbs-sweep', ...wrap(setting) });
  const engine: Engine<Setting> = {
    sampler: (setting) => pooled.sampler(choice(setting)),
    run: (setting, segment, secondsLeft) => pooled.run(choice(setting), segment, secondsLeft),
    get segmentSeconds() {
      return pooled.segmentSeconds;
    },
  };
  try {
    return await work(engine, opened.seconds);
  } finally {
    await pooled.close();
  }
}
