import {
  counted,
  factorsOf,
  hasCheapUpdates,
  isTarget,
  Random,
  stateSpace,
  valueNames,
  variableNames,
  type Model,
  type Target,
} from '@cubewalk/core';
import { figure } from '@cubewalk/core/internal';
import type { MissedMode } from './missed-modes.js';

const NAMED = 3;
const TRIED_STATES = 16;

/** A free site and its value, as `--clamp` takes them. */
export function assignmentNamer(target: Target): (site: number, value: number) => string {
  const isFree = (_: unknown, index: number): boolean => !target.embedding?.fixed[index];
  const [names, values] = [
    variableNames(target).filter(isFree),
    valueNames(target)?.filter(isFree),
  ];
  const low = target.vartype === 'binary' ? 0 : -1;
  return (site, value) => `${names[site]}=${values?.[site][value] ?? (value === 1 ? 1 : low)}`;
}

function listed(items: readonly string[], count = items.length): string {
  const rest = count > NAMED ? ` and ${counted(count - NAMED, 'more', 'more')}` : '';
  return items.slice(0, NAMED).join(', ') + rest;
}

/** "a mode with …, which seems to …" */
export function describeMode(target: Target, mode: MissedMode): string {
  const { marks, state, probability, shifts } = mode;
  const [space, name] = [stateSpace(target), assignmentNamer(target)];
  const shiftOf = ([site, value]: [number, number]): number =>
    shifts.get(space.offset(site) + (space.isCategorical ? value : 0)) ?? 0;
  const shifted = Array.from(state, (_, site): [number, number] => [
    site,
    space.valueAt(state, site),
  ])
    .filter((pair) => shiftOf(pair) > 0)
    .sort((a, b) => shiftOf(b) - shiftOf(a));
  const told = marks.length > 0 ? marks : shifted;
  const values = told.slice(0, NAMED).map(([site, value]) => name(site, value));
  const traits = told.length > 0 ? listed(values, told.length) : 'another level of log p';
  const weight = probability > 0.9 ? 'nearly all' : `about ${figure(100 * probability, 1)}%`;
  return `a mode with ${traits}, which seems to hold ${weight} of the probability`;
}

/** Nothing where no one value tells the mode. */
export function weighingAdvice(target: Target, { marks }: MissedMode): string | undefined {
  if (marks.length === 0) return undefined;
  const assignment = assignmentNamer(target)(...marks[0]);
  return `Take each value of that variable apart, as with --clamp ${assignment}: logz gives each part's Z, and these add up.`;
}

/** The commonest slip in a user's `logProb` makes it constant. */
export function constantDoubt(model: Model): string[] {
  if (!isTarget(model) || model.isFeasible || hasCheapUpdates(model) || factorsOf(model)) return [];
  const [space, random] = [stateSpace(model), Random.fromSeed('constant')];
  if (space.size === 1) return [];
  const corner = (isLast: boolean): Int8Array =>
    new Int8Array(model.dimension).map((_, i) =>
      space.encode(isLast ? space.cardinality(i) - 1 : 0),
    );
  const first = model.logProb(corner(false));
  for (let k = 0; k < TRIED_STATES; k++)
    if (model.logProb(space.uniform(random)) !== first) return [];
  if (model.logProb(corner(true)) !== first) return [];
  const holds = space.isCategorical
    ? "x holds the values' indices, in an Int8Array"
    : 'x holds ±1 whatever the vartype, so that every x[i] is truthy';
  return [
    `log p never changed: it is ${figure(first)} in every state that was tried. Check logProb: ${holds}.`,
  ];
}
