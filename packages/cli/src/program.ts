import { withoutPassword } from '@cubewalk/core/internal';
import { Command, CommanderError } from 'commander';
import { inspect } from 'node:util';
import { analyzeCommand } from './commands/analyze.js';
import { checkCommand } from './commands/check.js';
import { compareCommand } from './commands/compare.js';
import { inspectCommand } from './commands/inspect.js';
import { listCommand } from './commands/list.js';
import { logZCommand } from './commands/logz.js';
import { marginalsCommand } from './commands/marginals.js';
import { optimizeCommand } from './commands/optimize.js';
import { reproduceCommand } from './commands/reproduce.js';
import { sampleCommand } from './commands/sample.js';
import { workerCommand } from './commands/worker.js';
import { logToStderr, say } from './terminal/console.js';
import { version } from './version.js';

// A command's file holds its flags and its help. What it runs is imported when it runs.
const COMMANDS = [
  marginalsCommand,
  sampleCommand,
  logZCommand,
  optimizeCommand,
  compareCommand,
  analyzeCommand,
  reproduceCommand,
  inspectCommand,
  listCommand,
  checkCommand,
  workerCommand,
];

const EXAMPLES = `
Examples:
  cubewalk marginals network.bif --clamp smoke=yes
  cubewalk sample ising:rows=16,cols=16,J=0.3,h=0.05
  cubewalk sample graph.txt --temperature 2 --out draws.npy
  cubewalk analyze ising:rows=3,cols=3,J=0.5 --eta 0.3,0.6
  cubewalk reproduce --out paper
  cubewalk list
  cubewalk sample --help

Exit status: 0 done, 2 bad input, 130 interrupted, 1 anything else.`;

/** Runs the command line, and gives its exit status. */
export async function main(argv: readonly string[]): Promise<number | undefined> {
  logToStderr();
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` has seen enough.
    if (error.code === 'EPIPE') process.exit(0);
    say(`error: Cannot write to standard output: ${error.message}`);
    process.exit(1);
  });
  const program = new Command('cubewalk')
    .description('Sample discrete distributions, and measure exactly how good a sampler is.')
    .version(version())
    .addHelpText('after', EXAMPLES)
    .configureOutput({ outputError: (message) => say(message.trimEnd()) })
    .exitOverride();
  for (const command of COMMANDS) program.addCommand(command().copyInheritedSettings(program));
  try {
    await program.parseAsync(hidePasswords(argv, program));
    return Number(process.exitCode ?? 0);
  } catch (error) {
    return report(error);
  }
}

/**
 * A URL in the wrong place may be cut at any comma, and be quoted in pieces. So the arguments are
 * parsed without their passwords, and --redis alone gets its own back.
 */
function hidePasswords(argv: readonly string[], program: Command): string[] {
  const urls = argv.map((word) => word.replace(/^--redis=/, ''));
  program.hook('preAction', (_program, command) => {
    const hidden: unknown = command.getOptionValue('redis');
    const url = urls.findLast((word) => withoutPassword(word) === hidden);
    if (url !== undefined) command.setOptionValue('redis', url);
  });
  return argv.map(withoutPassword);
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const { name, message } = Object(error) as Error;
  if (name === 'RangeError' && /allocation failed/i.test(message)) {
    say('error: Out of memory. Raise any limit on it, or take fewer chains, draws or threads.');
    return 1;
  }
  const status = { InputError: 2, SystemError: 1, AbortError: 130 }[name];
  // Anything unforeseen, such as a fault in a plugin, keeps its stack trace.
  const unforeseen = (): string => (typeof error === 'string' ? error : inspect(error));
  say(`error: ${status === undefined ? unforeseen() : status === 130 ? 'Interrupted.' : message}`);
  return status ?? 1;
}
