import { safeMessage } from '@cubewalk/core/internal';

/**
 * Every error, warning and note goes to stderr through here. Further lines are indented, so that
 * none can pass for a message of its own.
 */
export function say(message: string): void {
  process.stderr.write(`${safeMessage(message).replace(/\n(?=\S)/g, '\n  ')}\n`);
}
