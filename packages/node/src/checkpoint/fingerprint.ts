import { isTarget, Random, stateSpace, type Model } from '@cubewalk/core';
import { parseSpec } from '@cubewalk/core/internal';
import type { Observables } from '@cubewalk/inference';
import { evaluator } from '@cubewalk/inference/internal';
import { sha256 } from '../files/hash.js';
import type { ModelSpec } from '../model/model-spec.js';

const PROBES = 4;

/**
 * Identifies a model by the content of its files, so that one which was only moved passes, and by
 * what it computes in a few fixed random states, which notices most edits of a plugin.
 */
export function fingerprint(
  model: Model,
  { source, evidence, penalty, problem }: Partial<ModelSpec>,
): string {
  const random = Random.fromSeed('fingerprint');
  const space = stateSpace(model);
  const values = Array.from({ length: PROBES }, () => {
    const x = space.uniform(random);
    if (isTarget(model)) return model.logProb(x);
    const score = new Float64Array(space.entries);
    model.gradient(x, score);
    return score.reduce((sum, entry) => sum + entry * random.uniform(), 0);
  });
  const fixed = model.embedding && sha256(new Uint8Array(model.embedding.fixed));
  // The last digits are left out, since they depend on the order of a sum.
  return sha256(
    JSON.stringify([
      originOf(source),
      evidence?.hash,
      penalty,
      model.dimension,
      fixed,
      values.map((value) => Number(value).toPrecision(11)),
      ...(model.cardinalities ? [sha256(Uint8Array.from(model.cardinalities))] : []),
      ...(problem ? [problem] : []),
    ]),
  );
}

/** Each observable by its name, its source text and its values in a few states. `null` for none. */
export function observablesFingerprint(model: Model, observables: Observables): string | null {
  const identities = Object.entries(observables).map(([name, observable]) => {
    const [space, random] = [stateSpace(model), Random.fromSeed('fingerprint')];
    const evaluate = evaluator(model, { [name]: (x) => observable.call(observables, x) });
    const values = Array.from({ length: PROBES }, () => {
      try {
        return evaluate(space.uniform(random))[0].toPrecision(11);
      } catch {
        // It need only work in the states that chains reach.
        return null;
      }
    });
    return `${name} (${sha256(JSON.stringify([String(observable), values])).slice(0, 8)})`;
  });
  return identities.join(', ') || null;
}

function originOf(source?: ModelSpec['source']): unknown {
  if (!source || 'form' in source || 'shared' in source) return 'an object';
  return 'named' in source
    ? parseSpec(source.named)
    : ('file' in source ? source.file : source.module).hash;
}
