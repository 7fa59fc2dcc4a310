// ONNX Runtime, called synchronously, as a kernel must call its target. Its public classes only defer
// these same calls to a later turn of the event loop. The binding below them is not a promise of
// theirs, which is why package.json names one exact version.
import { InputError } from '@cubewalk/core';
import { SystemError } from '@cubewalk/core/internal';
import { createRequire } from 'node:module';
import { isMainThread } from 'node:worker_threads';
import { enterNativeCode, leaveNativeCode } from './termination.js';

export type TensorData = Float32Array | Float64Array | Int32Array | BigInt64Array;

export interface Tensor {
  readonly type: string;
  readonly dims: readonly number[];
  readonly data: TensorData;
}

type Tensors = Readonly<Record<string, Tensor>>;

interface NativeSession {
  loadModel(buffer: ArrayBufferLike, at: number, length: number, options: object): Promise<void>;
  run(feeds: object, fetches: object, options: object): Tensors;
  dispose(): void;
}

interface Binding {
  initOrt(): void;
  readonly binding: { readonly InferenceSession: new () => NativeSession };
}

const INSTALL_RUNTIME = 'npm install --ignore-scripts onnxruntime-node@1.31.1';
/** Errors are thrown as well as logged. */
const QUIET = { logSeverityLevel: 4 };
/** Chains are shared among threads already. */
const ONE_THREAD = { intraOpNumThreads: 1, interOpNumThreads: 1 };

let loaded: Binding | undefined;

function runtime(): Binding['binding'] {
  if (loaded) return loaded.binding;
  // The library reads the process's environment, of which a worker has only a copy.
  if (isMainThread) process.env.ORT_DISABLE_TELEMETRY = '1';
  if (process.env.ORT_DISABLE_TELEMETRY !== '1') {
    throw new InputError(
      "A worker thread cannot turn ONNX Runtime's telemetry off. Set ORT_DISABLE_TELEMETRY=1 before it starts.",
    );
  }
  try {
    const library = createRequire(import.meta.url)('onnxruntime-node/dist/binding.js') as Binding;
    library.initOrt();
    return (loaded = library).binding;
  } catch (cause) {
    const [reason] = String((cause as Error).message).split('\n');
    throw new SystemError(
      `ONNX Runtime does not load on ${process.platform} ${process.arch}: ${reason}. ` +
        `If it is missing or of another version, run: ${INSTALL_RUNTIME}`,
      { cause },
    );
  }
}

export class Session {
  private readonly fetches: object;

  private constructor(
    private readonly native: NativeSession,
    readonly outputs: readonly string[],
  ) {
    this.fetches = Object.fromEntries(outputs.map((name) => [name, null]));
  }

  static async open(model: Uint8Array, outputs: readonly string[]): Promise<Session> {
    // The binding takes no shared memory.
    const bytes = model.buffer instanceof ArrayBuffer ? model : Uint8Array.from(model);
    enterNativeCode();
    try {
      const native = new (runtime().InferenceSession)();
      try {
        await native.loadModel(bytes.buffer, bytes.byteOffset, bytes.length, {
          ...QUIET,
          ...ONE_THREAD,
        });
      } catch (error) {
        throw refusal('load', error);
      }
      return new Session(native, outputs);
    } finally {
      leaveNativeCode();
    }
  }

  /** In the order of `outputs`. */
  run(inputs: Tensors): Tensor[] {
    const feeds = Object.entries(inputs).map(([name, one]) => [name, { ...one, location: 'cpu' }]);
    enterNativeCode();
    try {
      const results = this.native.run(Object.fromEntries(feeds), this.fetches, QUIET);
      return this.outputs.map((name) => results[name]);
    } catch (error) {
      throw refusal('run', error);
    } finally {
      leaveNativeCode();
    }
  }

  close(): void {
    enterNativeCode();
    try {
      this.native.dispose();
    } finally {
      leaveNativeCode();
    }
  }
}

function refusal(verb: string, cause: unknown): InputError {
  // Its messages quote the place and the signature of the C++ function that failed.
  const reason = String((cause as Error).message)
    .replace(/\S+\.(cc|h):\d+ .*?\)( const)?( \[with .*?\])? /g, '')
    .replace(/\s+/g, ' ')
    .replace(/[. ]+$/, '');
  const advice = /Could not find an implementation/.test(reason)
    ? ' It has many operators for float32 alone: export the network in that type.'
    : '';
  return new InputError(`ONNX Runtime cannot ${verb} the network: ${reason}.${advice}`, { cause });
}
