// The one statistical test. Of n independent trials with mean chance p, a share q or one further out
// succeeds with probability at most exp(−n·KL(q‖p)), by Hoeffding's bound. It holds for any n and p.
import { hammingDistance, showState, type Spins } from '@cubewalk/core';
import { show } from '../compare.js';
import { Fault, type Trial } from '../rule.js';

/** The most with which a correct plugin fails one check that samples, whatever the seed. */
export const FALSE_ALARM_RATE = 1e-6;
/** A fast path may hold its probabilities in single precision. */
const SLACK = 1e-6;

/** Whether `hits` of `draws` is too far from `chance` for one of so many `comparisons`. */
export function isUnlikely(
  hits: number,
  draws: number,
  chance: number,
  comparisons: number,
): boolean {
  if (chance === 0) return hits > 0;
  const q = hits / draws;
  const p = Math.min(Math.max(q, chance - SLACK), chance + SLACK);
  const term = (a: number, b: number): number => (a > 0 ? a * Math.log(a / b) : 0);
  const surprise = draws * (term(q, p) + term(1 - q, 1 - p));
  return surprise > Math.log((2 * comparisons) / FALSE_ALARM_RATE);
}

interface Event {
  readonly words: string;
  happens(from: Spins, to: Spins): boolean;
}

/** Single moves show a local fault. The others pool many moves, which shows a slight one. */
function eventsOn(states: readonly Spins[]): Event[] {
  const sites = Array.from(states[0].keys());
  return [
    ...states.map((y): Event => ({
      words: `ends at ${showState(y)}`,
      happens: (_, to) => to === y,
    })),
    ...sites.map((i): Event => ({
      words: `${states[0][0] < 0 ? 'flips' : 'changes'} site ${i}`,
      happens: (x, y) => x[i] !== y[i],
    })),
    ...[0, ...sites.map((i) => i + 1)].map((count): Event => ({
      words: `changes ${count} of the sites`,
      happens: (x, y) => hammingDistance(x, y) === count,
    })),
  ];
}

/** `draws` independent moves out of each state: how often each ended where, and how often it should. */
export interface Tally {
  /** What moved, and what says how it should. */
  readonly words: readonly [mover: string, source: string];
  readonly states: readonly Spins[];
  readonly draws: number;
  readonly counts: Float64Array;
  readonly chances: Float64Array;
}

/** `tallies` is how many the rule makes of each case. */
export function requireFrequencies(tally: Tally, { cases }: Trial, tallies: number): void {
  const { states, draws, counts, chances } = tally;
  const { length } = states;
  const events = [...eventsOn(states), favouredMoves(tally)];
  const comparisons = cases * tallies * events.length * (length + 1);
  for (const { words, happens } of events) {
    const rows = states.map((x, from) => {
      const total = (table: Float64Array): number =>
        states.reduce((sum, y, to) => sum + (happens(x, y) ? table[from * length + to] : 0), 0);
      return { x, hits: total(counts), chance: total(chances) };
    });
    const hits = rows.reduce((sum, row) => sum + row.hits, 0);
    const chance = rows.reduce((sum, row) => sum + row.chance, 0) / length;
    const odd = rows.find((row) => isUnlikely(row.hits, draws, row.chance, comparisons));
    if (!odd && !isUnlikely(hits, draws * length, chance, comparisons)) continue;

    const gap = (row: (typeof rows)[0]): number => Math.abs(row.hits / draws - row.chance);
    const worst = odd ?? rows.reduce((a, b) => (gap(b) > gap(a) ? b : a));
    const [mover, source] = tally.words;
    const pooled = `Over all states it is ${show(hits / draws / length, 4)} against ${show(chance, 4)}.`;
    throw new Fault(
      `From state ${showState(worst.x)}, ${mover} ${words} with frequency ` +
        `${show(worst.hits / draws, 4)} in ${draws} draws, but ${source} gives ` +
        `${show(worst.chance, 4)}.${odd ? '' : ` ${pooled}`}`,
    );
  }
}

/** A wrong temperature or a wrong weight on the score moves all of these the same way. */
function favouredMoves({ states, chances }: Tally): Event {
  const places = new Map(states.map((x, k) => [x, k]));
  const chance = (x: Spins, y: Spins): number =>
    chances[(places.get(x) as number) * states.length + (places.get(y) as number)];
  return {
    words: 'makes a move that is likelier than its reverse',
    happens: (x, y) => chance(x, y) > chance(y, x),
  };
}

/** The draws out of each state that a case gets of its rule's `budget`. */
export function drawsEach(budget: number, states: readonly Spins[], { cases }: Trial): number {
  return Math.ceil(budget / cases / states.length);
}
