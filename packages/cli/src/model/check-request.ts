import { InputError } from '@cubewalk/core';
import { requireKnownOptions } from '@cubewalk/core/internal';
import { statSync } from 'node:fs';
import type { ModelRequest } from './open-model.js';

const OUTPUTS = ['out', 'report', 'checkpoint'];

const MODEL_KEYS: Record<keyof ModelRequest, true> = {
  target: true,
  plugins: true,
  temperature: true,
  format: true,
  vartype: true,
  maximize: true,
  penalty: true,
  clamp: true,
  evidence: true,
};
/** Every command has these flags, also where they change nothing. */
const COMMON_KEYS = ['seed', 'threads', 'json'] as const;

/** What a call takes beyond those. The compiler checks that none is missing. */
export type OwnKeys<Request> = Record<
  Exclude<keyof Request, keyof ModelRequest | (typeof COMMON_KEYS)[number]>,
  true
>;

export function requireKnownKeys<Request extends ModelRequest>(
  request: Request,
  own: OwnKeys<Request>,
): void {
  requireKnownOptions(request, [...Object.keys({ ...MODEL_KEYS, ...own }), ...COMMON_KEYS]);
}

/** Refuses a request that would write over a file from which it reads. */
export function protectInput(request: object, path: string): void {
  const input = statSync(path, { bigint: true });
  for (const flag of OUTPUTS) {
    const output: unknown = (request as Record<string, unknown>)[flag];
    const stats =
      typeof output === 'string' && statSync(output, { bigint: true, throwIfNoEntry: false });
    if (stats && stats.isFile() && stats.dev === input.dev && stats.ino === input.ino) {
      throw new InputError(
        `--${flag} would write over "${path}", which is read. Name another file.`,
      );
    }
  }
}
