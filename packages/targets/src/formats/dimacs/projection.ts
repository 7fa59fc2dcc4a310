// Projected model counting: the model is over the shown variables, and a state of them is feasible
// if the others can be set so that it is.
import type { Factors } from '../../factors/factors.js';
import { project } from '../../factors/project.js';
import { fileError } from '../../reading/errors.js';
import type { OpenFile } from '../../reading/open-file.js';
import { scannerOf } from './weights.js';

export interface Projection {
  readonly isShown: Uint8Array;
  readonly line: number;
  /** `c ind` often lists variables that determine the rest, and then changes nothing. */
  readonly mayBeSupport: boolean;
}

interface Labelled {
  readonly factors: Factors;
  readonly labels: string[];
  readonly note?: string;
}

export function readProjection(file: OpenFile, dimension: number): Projection | undefined {
  const shows = file.take('a projection', /^p\s/i);
  const supports = file.take('a projection', /^ind[\d\s]+$/i);
  const isShown = new Uint8Array(dimension);
  for (const comment of [...shows, ...supports]) {
    const scanner = scannerOf(file, comment, /^p/i.test(comment.text) ? 2 : 1);
    while (scanner.moreOnLine()) {
      const variable = scanner.integer('A variable of the projection', 0, dimension);
      if (variable > 0) isShown[variable - 1] = 1;
      else scanner.endLine('variables… 0');
    }
  }
  const first = shows.at(0) ?? supports.at(0);
  if (!first || !isShown.includes(0)) return undefined;
  if (!isShown.includes(1))
    throw fileError(
      file.name,
      first.line,
      'The projection has no variable. List one, or remove it.',
    );
  return { isShown, line: first.line, mayBeSupport: shows.length === 0 };
}

export function applyProjection(
  file: OpenFile,
  whole: Labelled,
  projection?: Projection,
): Labelled {
  if (!projection) return whole;
  const { isShown, line, mayBeSupport } = projection;
  const labels = whole.labels.filter((_, site) => isShown[site]);
  const outcome = project(whole.factors, isShown);
  if ('factors' in outcome) {
    if (mayBeSupport && outcome.isOneToOne)
      return { ...whole, note: 'the variables of "c ind" determine the others' };
    const note = `projected onto ${labels.length} of its ${isShown.length} variables`;
    return { factors: outcome.factors, labels, note };
  }
  const cause =
    outcome.obstacle === 'weight'
      ? `variable ${outcome.site + 1} is left out, but has a weight or is in a soft clause`
      : 'the variables that it leaves out are too entangled to be eliminated';
  const otherwise =
    'the model is over all variables, and Z is the projected count only if those listed determine the others';
  if (!mayBeSupport) {
    throw fileError(
      file.name,
      line,
      `The projection "c p show" cannot be applied: ${cause}. Without the line, ${otherwise}.`,
    );
  }
  file.warn(`The projection "c ind" was not applied: ${cause}. So ${otherwise}.`, line);
  return whole;
}
