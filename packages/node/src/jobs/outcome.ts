/** A job's end as plain data, since an error loses its name on the way between threads. */
export type Outcome<Result> =
  | { readonly result: Result }
  | {
      readonly error: { readonly name: string; readonly message: string; readonly stack?: string };
    };

export async function settle<Result>(work: () => Promise<Result>): Promise<Outcome<Result>> {
  try {
    return { result: await work() };
  } catch (thrown) {
    const { name, message, stack } = thrown instanceof Error ? thrown : new Error(String(thrown));
    return { error: { name, message, stack } };
  }
}

export function unwrap<Result>(outcome: Outcome<Result>): Result {
  if ('result' in outcome) return outcome.result;
  throw Object.assign(new Error(outcome.error.message), outcome.error);
}

// What a thread sends back.
export interface ProgressMessage {
  readonly id: number;
  readonly fraction: number;
}

export interface Reply<Result> {
  readonly outcome: Outcome<Result>;
  readonly seconds: number;
}
