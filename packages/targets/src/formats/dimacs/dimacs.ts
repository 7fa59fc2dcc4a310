import { factorEntry, counted, InputError, type Objective } from '@cubewalk/core';
import { factorCount, FactorBuilder, type Factors } from '../../factors/factors.js';
import { factorTarget } from '../../factors/target.js';
import { labelsFromOne } from '../../reading/labels.js';
import { defineFormat } from '../../reading/open-file.js';
import { firstLines } from '../../reading/scanner.js';
import { described, maximizeNote } from '../../support/wording.js';
import { layoutOf } from '../layouts.js';
import { COMMENTS, readFormula } from './formula.js';
import { applyProjection, readProjection } from './projection.js';
import { addLiteralWeights, addMultiplier, weightLines } from './weights.js';

export const dimacs = defineFormat({
  summary:
    'DIMACS cnf and wcnf, with literal weights, XOR and projection; log p = −violated weight',
  comments: COMMENTS,
  detect: (file, options) =>
    /^p\s+w?cnf\b/i.test(firstLines(file, 1, COMMENTS)[0] ?? '') ||
    (layoutOf(file, options) === 'wcnf' && 'maybe'),
  read(file, options) {
    const lines = weightLines(file);
    const builder = new FactorBuilder();
    const formula = readFormula(file, builder, lines.length > 0);
    const { dimension, clauses, xors, isWeighted } = formula;
    const projection = readProjection(file, dimension);
    const weights = addLiteralWeights(file, lines, builder, formula, projection?.isShown);
    const multiplier = addMultiplier(file, builder);
    const whole = { factors: builder.build(dimension), labels: labelsFromOne(dimension) };
    const { factors, labels, note } = applyProjection(file, whole, projection);

    const cost = costOf(factors);
    const target = factorTarget(factors, options);
    const contents = counted(clauses, 'clause') + (xors > 0 ? ` and ${counted(xors, 'XOR')}` : '');
    const terms = [weights, multiplier, isWeighted && '−(weight of the violated soft clauses)'];
    const logProb = terms.filter(Boolean).join(' + ').replace('+ −', '− ');
    return {
      target: {
        ...target,
        vartype: 'binary',
        labels,
        // With these the best state is no longer the one of least cost.
        objective: weights || multiplier ? undefined : cost,
      },
      description: described(
        `a ${isWeighted ? 'weighted ' : ''}DIMACS formula of ${contents}, on 0/1 variables`,
        note,
        `log p = ${logProb || 0}${isWeighted ? '' : ' on every solution'}`,
        target.source.penalty,
        maximizeNote(options),
      ),
    };
  },
});

/** A broken hard clause costs more than all soft ones together, as in the old wcnf. */
function costOf(factors: Factors): Objective {
  const { values } = factors;
  const top = values.reduce((sum, value) => (value > -Infinity ? sum + Math.abs(value) : sum), 1);
  if (top > 1e300) throw new InputError('The weights add up to more than a number can hold.');
  return {
    name: 'cost',
    sense: 'minimize',
    value(x) {
      let cost = 0;
      for (let f = 0; f < factorCount(factors); f++)
        cost += Math.min(-values[factorEntry(factors, f, x)], top);
      return cost;
    },
  };
}
