import { counted, InputError, requireInteger } from '@cubewalk/core';
import { PairwiseBuilder } from '../pairwise/builder.js';
import { parseJsonObject } from '../reading/json.js';
import { defineFormat } from '../reading/open-file.js';
import { finiteNumber, labelsOf, numbersOf } from '../support/parameters.js';
import { show } from '../support/wording.js';
import { energyReading } from './energy.js';
import { layoutOf } from './layouts.js';
import { parseVartype } from './vartype.js';

const MARK = /"BinaryQuadraticModel"|"(variable_labels|quadratic_head)"\s*:/;

export const bqm = defineFormat({
  summary: "dimod's JSON for a binary quadratic model, schema 3; log p = −energy",
  detect: (file) => layoutOf(file) === 'json' && MARK.test(file.text()),
  read(file, options) {
    const model = parseJsonObject(file);
    if (model.use_bytes) {
      throw new InputError('The biases are packed as bytes. Save the model with use_bytes=False.');
    }
    if (model.scale !== undefined && model.scale !== 1)
      file.warn('"scale" is no key of dimod, and was not applied. Multiply the biases by it.');
    const vartype = parseVartype(model.variable_type);
    if (!vartype) {
      throw new InputError(
        `variable_type must be SPIN or BINARY, but is ${show(model.variable_type)}.`,
      );
    }
    const countOf = (key: string): number | undefined =>
      model[key] === undefined ? undefined : finiteNumber(key, model[key]);
    const labels = labelsOf('variable_labels', model.variable_labels, countOf('num_variables'));
    const linear = numbersOf('linear_biases', model.linear_biases, labels.length);
    const biases = numbersOf(
      'quadratic_biases',
      model.quadratic_biases,
      countOf('num_interactions'),
    );
    const heads = numbersOf('quadratic_head', model.quadratic_head, biases.length);
    const tails = numbersOf('quadratic_tail', model.quadratic_tail, biases.length);

    const terms = new PairwiseBuilder(labels.length);
    terms.addConstant(finiteNumber('offset', model.offset));
    for (let i = 0; i < linear.length; i++) terms.addField(i, linear[i]);
    for (let k = 0; k < biases.length; k++) {
      requireInteger(`quadratic_head[${k}]`, heads[k], 0, labels.length - 1);
      requireInteger(`quadratic_tail[${k}]`, tails[k], 0, labels.length - 1);
      if (heads[k] === tails[k]) {
        throw new InputError(
          `Interaction ${k} joins position ${heads[k]} to itself. Put it in linear_biases.`,
        );
      }
      terms.addCoupling(heads[k], tails[k], biases[k]);
    }
    const summary = `a dimod model of ${counted(biases.length, 'interaction')}`;
    return energyReading({ summary, terms, vartype, labels }, file, options);
  },
});
