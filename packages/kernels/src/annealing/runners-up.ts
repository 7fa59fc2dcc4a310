// The states just below the best lie one move from a good state, more often than an anneal ends in them.
import { checkedLogProb, stateSpace, type Spins, type Target } from '@cubewalk/core';
import { isBetter, type Candidate } from './descent.js';
import { Moves } from './forcing.js';

/** The list is so much longer than asked, since a poorer state can lead to a better one. */
const SPARE = 16;

/**
 * The `count` best distinct states among those given and those that changes of one site, forcing moves
 * and mirror images lead to, best first. Once there are enough, `mayGoOn` can end it after so many visits of a site.
 */
export function withRunnersUp(
  target: Target,
  states: readonly Spins[],
  count: number,
  mayGoOn: (visits: number) => boolean,
): Candidate[] {
  const list = new BestList(target, count + SPARE);
  for (const x of states) list.offer(x);
  const explored = new Set<Candidate>();
  let visits = 0;
  const isOver = (own = 0): boolean =>
    list.members.length >= count && !mayGoOn(visits + own + list.visits);
  for (let from; (from = list.members.find((each) => !explored.has(each))) && !isOver();) {
    explored.add(from);
    const x = from.spins.slice();
    if (!stateSpace(target).isCategorical) list.offer(x.map((spin) => -spin));
    const moves = new Moves(target, x);
    const changes = moves.changes().reverse();
    for (const descends of [false, true]) {
      for (const { site, value, gain } of changes) {
        if (isOver(moves.visits) || !(descends || list.wants(from.logProb + gain))) break;
        moves.force(site, value);
        if (descends) moves.descendAround(site);
        if (list.wants(from.logProb + moves.rise)) list.offer(x);
        moves.undo();
      }
    }
    visits += moves.visits;
  }
  return list.members.slice(0, count);
}

class BestList {
  readonly members: Candidate[] = [];
  visits = 0;

  constructor(
    private readonly target: Target,
    private readonly capacity: number,
  ) {}

  /** A tie with the last is not wanted, even where rounding has put it ahead. */
  wants(logProb: number): boolean {
    const slack = 1e-13 * Math.abs(logProb);
    return isBetter({ logProb: logProb - slack, feasible: true }, this.members[this.capacity - 1]);
  }

  offer(x: Spins): void {
    const { target, members } = this;
    const found = { logProb: checkedLogProb(target, x), feasible: target.isFeasible?.(x) ?? true };
    this.visits += x.length;
    const isKnown = ({ logProb, spins }: Candidate): boolean =>
      logProb === found.logProb && spins.every((value, site) => value === x[site]);
    if (!isBetter(found, members[this.capacity - 1]) || members.some(isKnown)) return;
    const place = members.findLastIndex((member) => !isBetter(found, member)) + 1;
    members.splice(place, 0, { ...found, spins: x.slice() });
    members.splice(this.capacity);
  }
}
