import type { Watch } from '@cubewalk/node';
import { print } from '../terminal/print.js';
import { watched } from '../terminal/watch.js';
import type { CommonFlags } from './options.js';

type Calls = typeof import('../calls.js');

interface Action<Request, Result> {
  readonly call: (calls: Calls) => (request: Request, watch: Watch) => Promise<Result>;
  readonly summary: () => Promise<{ show(result: Result): string[] }>;
  /** The work ends cleanly at a signal. Otherwise Ctrl-C simply ends the process. */
  readonly stops?: boolean;
}

/** Calls the library with a command's flags, and prints the result. Both are loaded only now. */
export async function perform<Request, Result extends object>(
  { call, summary, stops }: Action<Request, Result>,
  { plugin, ...flags }: CommonFlags & { readonly target?: string; readonly targets?: string[] },
): Promise<Result> {
  const [calls, { show }] = await Promise.all([import('../calls.js'), summary()]);
  const request = { ...flags, plugins: plugin } as Request;
  const result = await watched(
    ({ signal, onProgress, onNote }) => call(calls)(request, { signal, onProgress, onNote }),
    stops,
  );
  print(result, show, flags.json);
  return result;
}

/** The action of a command whose argument is TARGET. */
export function onTarget<Request, Result extends object>(
  action: Action<Request, Result>,
): (target: string, flags: CommonFlags) => Promise<void> {
  return async (target, flags) => void (await perform(action, { ...flags, target }));
}
