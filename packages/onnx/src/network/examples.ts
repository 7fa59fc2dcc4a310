import { Random, stateSpace } from '@cubewalk/core';
import type { Encoding } from './encoding.js';

const EXAMPLES = 4;

/** A few fixed random states, as the network takes them. */
export function exampleInputs({ traits, write }: Encoding): Float64Array[] {
  const [space, random] = [stateSpace(traits), Random.fromSeed('examples')];
  return Array.from({ length: EXAMPLES }, () => {
    const input = new Float64Array(space.entries);
    write(space.uniform(random), input, 0);
    return input;
  });
}
