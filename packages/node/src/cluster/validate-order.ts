// A job from Redis is input like any other. This checks its shape; names and values are checked
// where they are used, as they are for the command line.
import { InputError } from '@cubewalk/core';
import { z } from 'zod';
import type { Order } from './message.js';

const count = z.int().nonnegative();
const positive = z.number().positive();
const spec = z.union([
  z.string(),
  z.strictObject({ name: z.string(), parameters: z.record(z.string(), z.unknown()).optional() }),
]);
const file = z.strictObject({ name: z.string(), hash: z.string().regex(/^[0-9a-f]{64}$/) });

// A module is no source here: a job never names code to load.
const model = z.strictObject({
  source: z.union([
    z.strictObject({ named: spec }),
    z.strictObject({ file }),
    z.strictObject({ form: file }),
  ]),
  evidence: file.optional(),
  temperature: positive.optional(),
  format: z.string().optional(),
  problem: z.enum(['maxcut', 'ising', 'independent-set']).optional(),
  vartype: z.enum(['spin', 'binary', 'categorical']).optional(),
  maximize: z.boolean().optional(),
  penalty: positive.optional(),
  clamp: z
    .union([z.string(), z.array(z.tuple([z.string(), z.union([z.number(), z.string()])]))])
    .optional(),
});

const choice = z.strictObject({ kernel: spec, score: spec.nullish(), eta: positive.nullish() });
const ladder = z.strictObject({
  betas: z.array(z.number().min(0).max(1)).min(1),
  weighs: z.boolean().optional(),
});

const state = z.strictObject({
  // Its values are checked against the model, where the job runs.
  spins: z.instanceof(Int8Array),
  random: z.instanceof(Uint32Array).refine((words) => words.length === 4, 'it must be 4 words'),
  memory: z.unknown().optional(),
});

const MAX_DRAWS = 2 ** 27;
const segment = z
  .strictObject({
    states: z.array(state).min(1),
    from: count,
    to: count,
    recording: z
      .strictObject({ thin: count.min(1), blockSize: count.min(1), keepDraws: z.boolean() })
      .optional(),
  })
  .refine(({ from, to }) => from < to, 'it must have a step')
  .refine(
    ({ states, from, to, recording }) =>
      !recording || (states.length * (to - from)) / recording.thin <= MAX_DRAWS,
    'it has too many draws',
  );

const chains = z.strictObject({
  model,
  setting: choice
    .extend({
      ladder: ladder.optional(),
      readout: z.strictObject({ rungs: z.array(count).min(1), steps: count.min(1) }).optional(),
      temperature: positive.optional(),
    })
    .refine(
      ({ ladder, readout }) =>
        !readout || readout.rungs.every((rung) => rung < (ladder?.betas.length ?? 0)),
      'its readout must name rungs of its ladder',
    ),
  segment,
});
const cell = z.strictObject({
  model,
  choice,
  options: z.strictObject({ contraction: z.boolean().optional(), bounds: z.boolean().optional() }),
});

const job = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('chains'), input: chains }),
  z.strictObject({ kind: z.literal('cell'), input: cell }),
]);

const order = z.strictObject({
  version: z.string(),
  plugins: z.array(z.strictObject({ name: z.string(), hash: z.string() })),
  job,
});

export function requireOrder(value: unknown): Order {
  const { error } = order.safeParse(value);
  if (!error) return value as Order;
  const [{ path, message }] = error.issues;
  throw new InputError(`The job is malformed at "${path.join('.')}": ${message}.`);
}
