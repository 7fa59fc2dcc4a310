import { InputError, ownBatch } from '@cubewalk/core';
import { requireBatchAgreement } from '@cubewalk/core/internal';
import { Fault, where, type Rule } from '../rule.js';
import type { TargetCase } from './case.js';

export const batches: Rule<TargetCase> = {
  name: 'batches',
  claim: 'evaluateBatch gives what logProb and gradient give',
  select: where(({ target }) => ownBatch(target)),
  verify({ target }) {
    try {
      requireBatchAgreement(target);
    } catch (error) {
      throw InputError.is(error) ? new Fault(error.message) : error;
    }
  },
};
