// Cores are seldom equally fast: a laptop has two kinds, and a virtual machine shares some. Since all
// chains must reach a segment's end, the slowest core would set the pace. So a fast and a slow one
// trade their chains half-way, by when the fast one has done more steps, and both end together.
import { joinResults, type ChainResult, type Segment } from '@cubewalk/core/internal';

/** Runs a segment on one thread, and says how long that took there. */
export type Runner = (segment: Segment) => Promise<{ results: ChainResult[]; seconds: number }>;

/** What a trade costs: a round of messages, and loading and saving the spins once more. */
const TRADE_SECONDS = { each: 0.003, perSpin: 5e-8 };

export class Relay {
  /** Each runner's seconds per step, in the latest segment. */
  private paces: number[] = [];

  /** Runs each of the parts, which differ in their chains alone. A cut is a multiple of `quantum`. */
  async run(
    runners: readonly Runner[],
    parts: readonly Segment[],
    quantum: number,
  ): Promise<ChainResult[]> {
    const { partners, cuts } = this.plan(parts, quantum);
    const work = parts.map(() => ({ seconds: 0, steps: 0 }));
    async function runOn(runner: number, segment: Segment): Promise<ChainResult[]> {
      const { results, seconds } = await runners[runner](segment);
      work[runner].seconds += seconds;
      work[runner].steps += segment.to - segment.from;
      return results;
    }
    const firsts = await Promise.all(parts.map((part, k) => runOn(k, { ...part, to: cuts[k] })));
    const wholes = await Promise.all(
      parts.map(async (part, k) => {
        if (partners[k] === k) return firsts[k];
        const states = firsts[k].map(({ state }) => state);
        const rests = await runOn(partners[k], { ...part, states, from: cuts[k] });
        return rests.map((rest, chain) => joinResults(part, cuts[k], firsts[k][chain], rest));
      }),
    );
    this.paces = work.map(({ seconds, steps }) => seconds / steps);
    return wholes.flat();
  }

  /** For each part, the runner that takes it over from its own, and at which step. */
  private plan(parts: readonly Segment[], quantum: number): { partners: number[]; cuts: number[] } {
    const { paces } = this;
    const [{ from, to, states }] = parts;
    const [partners, cuts] = [[...parts.keys()], parts.map(() => to)];
    if (paces.length !== parts.length) return { partners, cuts };
    const cost =
      TRADE_SECONDS.each + TRADE_SECONDS.perSpin * states.length * states[0].spins.length;
    const order = [...paces.keys()].sort((a, b) => paces[a] - paces[b]);
    while (order.length > 1) {
      const [fast, slow] = [order.shift(), order.pop()] as [number, number];
      const share = paces[fast] / (paces[fast] + paces[slow]);
      const slowSteps = quantum * Math.round((share * (to - from)) / quantum);
      const fastSteps = quantum * Math.floor((to - from - slowSteps) / quantum);
      const seconds = 2 * Math.max(slowSteps * paces[slow], fastSteps * paces[fast]);
      if (!(slowSteps > 0 && fastSteps > 0 && seconds + cost < (to - from) * paces[slow])) break;
      [partners[fast], partners[slow]] = [slow, fast];
      [cuts[fast], cuts[slow]] = [from + fastSteps, from + slowSteps];
    }
    return { partners, cuts };
  }
}
