import type { ChainBatch, Recorder, ScreeningRecorder } from '../contracts/sampler.js';
import type { Model, Spins } from '../contracts/target.js';
import { stateSpace, type StateSpace } from '../states/state-space.js';
import { checkedLogProb, isTarget } from '../targets/model.js';
import { narrowCounts, type Block } from './blocks.js';

export interface RecordingOptions {
  readonly thin: number;
  readonly blockSize: number;
  readonly keepDraws: boolean;
}

/** What is kept of some consecutive draws of one chain. */
export interface ChainRecord {
  /** NaN for a model known only by its score. */
  readonly logProb: Float64Array;
  /** The state space's `tally`. */
  readonly spinSum: Int32Array;
  /** 1 or 0 for each draw. */
  readonly feasible: Uint8Array;
  /** One piece for each block that the draws reach into. */
  readonly blocks: Block[];
  readonly packed?: Uint8Array;
}

/** Works out further traces from the draws themselves. */
export interface Observer {
  readonly names: readonly string[];
  /** A trace for each name. */
  observe(record: Required<ChainRecord>): Float64Array[];
}

type Screener = Omit<ScreeningRecorder, 'isFeasible'>;

/** Takes draws `first` … `first + count − 1` of a batch, one at each call of `take`. */
export class Recording {
  readonly records: ChainRecord[];
  private readonly recorder: Recorder;
  private readonly screener?: Screener;
  private readonly space: StateSpace;
  private readonly x: Spins;
  private readonly logProb: Float64Array;
  private readonly spinSum: Float64Array;
  private readonly feasible: Uint8Array;
  private readonly counts: Uint32Array;
  private taken = 0;
  private blockStart = 0;

  constructor(
    model: Model,
    private readonly batch: ChainBatch,
    chains: number,
    private readonly draws: { readonly first: number; readonly count: number },
    private readonly options: RecordingOptions,
  ) {
    const { dimension, entries, packedSize } = (this.space = stateSpace(model));
    this.records = Array.from({ length: chains }, () => ({
      logProb: new Float64Array(draws.count),
      spinSum: new Int32Array(draws.count),
      feasible: new Uint8Array(draws.count),
      blocks: [],
      packed: options.keepDraws ? new Uint8Array(draws.count * packedSize) : undefined,
    }));
    if (isTarget(model) && model.isFeasible) {
      const own = batch.screeningRecorder;
      this.screener =
        own?.isFeasible === model.isFeasible ? own : readingRecorder(model, batch, chains);
    }
    this.recorder = this.screener ?? batch.recorder ?? readingRecorder(model, batch, chains);
    this.feasible = new Uint8Array(chains).fill(1);
    this.x = new Int8Array(dimension);
    this.logProb = new Float64Array(chains);
    this.spinSum = new Float64Array(chains);
    this.counts = new Uint32Array(entries);
  }

  take(): void {
    const { records, taken, x } = this;
    this.recorder.measure(this.logProb, this.spinSum);
    this.screener?.screen(this.feasible);
    for (let chain = 0; chain < records.length; chain++) {
      const { logProb, spinSum, feasible, packed } = records[chain];
      logProb[taken] = this.logProb[chain];
      spinSum[taken] = this.spinSum[chain];
      feasible[taken] = this.feasible[chain];
      if (!packed) continue;
      this.batch.read(chain, x);
      this.space.pack(x, packed, taken);
    }
    this.recorder.count();
    this.taken++;
    const { first, count } = this.draws;
    if (this.taken === count || (first + this.taken) % this.options.blockSize === 0)
      this.closeBlock();
  }

  private closeBlock(): void {
    this.records.forEach(({ blocks, feasible }, chain) => {
      this.recorder.takeCounts(chain, this.counts.fill(0));
      let draws = 0;
      for (let draw = this.blockStart; draw < this.taken; draw++) draws += feasible[draw];
      blocks.push({ draws, ups: narrowCounts(this.counts, draws) });
    });
    this.blockStart = this.taken;
  }
}

function readingRecorder(model: Model, batch: ChainBatch, chains: number): Screener {
  const space = stateSpace(model);
  const states = Array.from({ length: chains }, () => new Int8Array(model.dimension));
  const ups = states.map(() => new Uint32Array(space.entries));
  const isFeasible = isTarget(model) ? model.isFeasible?.bind(model) : undefined;
  const feasible = new Uint8Array(chains).fill(1);
  return {
    measure(logProb, sums) {
      states.forEach((x, chain) => {
        batch.read(chain, x);
        logProb[chain] = isTarget(model) ? checkedLogProb(model, x) : NaN;
        sums[chain] = space.tally(x);
        if (isFeasible) feasible[chain] = isFeasible(x) ? 1 : 0;
      });
    },
    screen: (out) => out.set(feasible),
    count() {
      states.forEach((x, chain) => {
        if (feasible[chain]) space.count(x, ups[chain]);
      });
    },
    takeCounts(chain, out) {
      const counts = ups[chain];
      for (let i = 0; i < counts.length; i++) out[i] += counts[i];
      counts.fill(0);
    },
  };
}
