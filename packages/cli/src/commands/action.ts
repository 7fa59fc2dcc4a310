import type { Watch } from '@cubewalk/node';
import type { CommonFlags } from './options.js';

type Calls = typeof import('../calls.js');

interface Action<Request, Result> {
  readonly call: (calls: Calls) => (request: Request, watch: Watch) => Promise<Result>;
  readonly summary: () => Promise<{ show(result: Result): string[] }>;
  /** The work ends cleanly at a signal. Otherwise Ctrl-C simply ends the process. */
  readonly stops?: boolean;
}

/** Calls the library with a command's flags, and prints the result. All is loaded only now. */
export async function perform<Request, Result extends object>(
  { call, summary, stops }: Action<Request, Result>,
  { plugin, ...flags }: CommonFlags & { readonly target?: string; readonly targets?: string[] },
): Promise<Result> {
  const [calls, { show }, { print }, { watched }] = await Promise.all([
    import('../calls.js'),
    summary(),
    import('../terminal/print.js'),
    import('../terminal/watch.js'),
  ]);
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
