import type { Watch } from '../../../engine/watch.js';
import { Arena, solve, type Answer, type EliminationTask } from './passes.js';

const BREATH_MILLISECONDS = 50;

/** Solves the cases in this thread, with pauses in which a signal can be heard. */
export async function solveInTurn(
  tasks: readonly EliminationTask[],
  { signal, onProgress }: Watch,
  arena = new Arena(),
): Promise<Answer[]> {
  const total = tasks.reduce((sum, { seconds }) => sum + seconds, 0);
  arena.reserve(tasks.reduce((most, { bytes }) => Math.max(most, bytes), 0));
  const answers: Answer[] = [];
  let [done, breathed] = [0, performance.now()];
  for (const task of tasks) {
    const [work, end] = [solve(task, arena), done + task.seconds];
    let step = work.next();
    for (; !step.done; step = work.next()) {
      done += step.value;
      if (performance.now() - breathed < BREATH_MILLISECONDS) continue;
      onProgress?.({ stage: 'eliminating', fraction: Math.min(1, done / total) });
      await new Promise((resolve) => setTimeout(resolve));
      signal?.throwIfAborted();
      breathed = performance.now();
    }
    answers.push(step.value);
    done = end;
  }
  return answers;
}
