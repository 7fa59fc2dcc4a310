import type { Watch } from '@cubewalk/node';
import { once } from 'node:events';
import { say } from './say.js';
import { duration, ProgressDisplay } from './progress.js';

const STATUS_OF_SIGNAL = { SIGINT: 130, SIGTERM: 143 };
/** A launcher such as npm hands on a Ctrl-C that this process has had already. */
const ECHO_MILLISECONDS = 500;
const SHORTEST_TIMED_SECONDS = 1;

interface Watching extends Watch {
  untilInterrupted(): Promise<unknown>;
}

/**
 * Runs work with a progress bar and notes on stderr. Work that `stops` is asked to by a first Ctrl-C,
 * once it has reported progress: until then it could not end cleanly. Any other ends the process.
 */
export async function watched<Result>(
  work: (watch: Watching) => Promise<Result>,
  stops = false,
): Promise<Result> {
  const display = new ProgressDisplay();
  const controller = new AbortController();
  const stopListening = (): void => {
    for (const name of Object.keys(STATUS_OF_SIGNAL)) process.off(name, stop);
  };
  function stop(name: keyof typeof STATUS_OF_SIGNAL): void {
    process.exitCode = STATUS_OF_SIGNAL[name];
    controller.abort();
    setTimeout(stopListening, ECHO_MILLISECONDS).unref();
  }
  function onNote(note: string): void {
    display.clear();
    say(note);
  }
  let listening = false;
  function listen(): void {
    if (!listening) for (const name of Object.keys(STATUS_OF_SIGNAL)) process.on(name, stop);
    listening = true;
  }
  try {
    const result = await work({
      signal: controller.signal,
      onProgress(progress) {
        if (stops) listen();
        display.update(progress);
      },
      onNote,
      untilInterrupted() {
        listen();
        return once(controller.signal, 'abort');
      },
    });
    if (display.seconds >= SHORTEST_TIMED_SECONDS) onNote(`Took ${duration(display.seconds)}.`);
    return result;
  } finally {
    display.clear();
    if (!controller.signal.aborted) stopListening();
  }
}
