import type { ParameterValues, ParsedSpec, Spec } from '@cubewalk/core';
import { parseSpec, specText } from '@cubewalk/core/internal';
import { explain, type Case, type Outcome } from '../rule.js';
import type { Guesses } from './guess.js';

/** What came of building an entry with one set of parameters. */
export interface Attempt<C extends Case> {
  readonly cases: readonly C[];
  /** `'broken'` where it could be built, but computes no number. */
  readonly kind: 'small' | 'larger' | 'huge' | 'broken';
  /** Where it crashed on a target that it should have refused. */
  readonly crash?: string;
}

export interface Search<C extends Case> {
  /** The instances that the author or the caller named. With any, nothing is guessed. */
  readonly named: readonly Spec[];
  guesses(): Guesses[];
  /** Throws where nothing can be built. */
  build(spec: ParsedSpec): Attempt<C>;
}

export interface Found<C extends Case> {
  readonly cases: readonly C[];
  readonly outcomes: Omit<Outcome, 'subject'>[];
}

const MAX_GUESSES = 3;

/** A spec's text, without its arrays. */
export function specLabel(spec: Spec): string {
  return specText(spec, (value) => (typeof value === 'object' ? '…' : String(value)));
}

/** The cases on which an entry is checked. Having none is a failure, since nothing was checked. */
export function findCases<C extends Case>(name: string, search: Search<C>): Found<C> {
  const errors: string[] = [];
  const attempt = (spec: Spec): Attempt<C>[] => {
    try {
      return [search.build(parseSpec(spec))];
    } catch (error) {
      errors.push(`On ${specLabel(spec)}: ${explain(error)}`);
      return [];
    }
  };
  const isNamed = search.named.length > 0;
  const attempts = isNamed ? search.named.flatMap(attempt) : bestGuesses(name, search, attempt);
  const cases = attempts.flatMap((each) => each.cases);
  const failure = (detail: string): Found<C> => ({
    cases,
    outcomes: [{ name: 'instances', passed: false, detail } as Outcome],
  });
  if (isNamed && errors.length > 0) return failure(errors[0]);
  if (cases.length === 0) {
    return failure(
      `No instance could be built, so nothing was checked. ${errors[0]} If it needs other ` +
        'parameters, list some in the entry: examples: [{ … }].',
    );
  }
  const { crash } = attempts.find((each) => each.crash) ?? {};
  const detail = `${crash} If it cannot work with such a target, refuse it in create.`;
  return { cases, outcomes: crash ? [{ name: 'instances', detail }] : [] };
}

function bestGuesses<C extends Case>(
  name: string,
  search: Search<C>,
  attempt: (spec: Spec) => Attempt<C>[],
): Attempt<C>[] {
  const tried = new Set<string>();
  const attempts: Attempt<C>[] = [];
  const ofKind = (kind: Attempt<C>['kind']): Attempt<C>[] =>
    attempts.filter((each) => each.kind === kind);
  const tryOnce = (parameters: ParameterValues): Attempt<C>[] => {
    const text = specLabel({ name, parameters });
    if (tried.has(text)) return [];
    tried.add(text);
    return attempt({ name, parameters });
  };
  for (const { first, further = [] } of search.guesses()) {
    for (const parameters of first) {
      if (ofKind('small').length < MAX_GUESSES) attempts.push(...tryOnce(parameters));
    }
    if (ofKind('small').length === 0) continue;
    attempts.push(...further.flatMap(tryOnce));
    return [...ofKind('small'), ...ofKind('larger').slice(-2)];
  }
  // Even a broken one is checked, so that the failure names its state.
  return [...ofKind('larger'), ...ofKind('huge'), ...ofKind('broken')].slice(0, 1);
}
