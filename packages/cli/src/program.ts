import { Command, CommanderError } from 'commander';
import { inspect } from 'node:util';
import { analyzeCommand } from './commands/analyze.js';
import { checkCommand } from './commands/check.js';
import { compareCommand } from './commands/compare.js';
import { generateCommand } from './commands/generate.js';
import { inspectCommand } from './commands/inspect.js';
import { listCommand } from './commands/list.js';
import { logZCommand } from './commands/logz.js';
import { marginalsCommand } from './commands/marginals.js';
import { optimizeCommand } from './commands/optimize.js';
import { reproduceCommand } from './commands/reproduce.js';
import { sampleCommand } from './commands/sample.js';
import { scanCommand } from './commands/scan.js';
import { workerCommand } from './commands/worker.js';
import { logToStderr } from './terminal/console.js';
import { version } from './version.js';

// A command's file holds its flags and its help. What it runs is imported when it runs.
const COMMANDS = [
  marginalsCommand,
  sampleCommand,
  logZCommand,
  optimizeCommand,
  scanCommand,
  generateCommand,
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
    console.error(`error: Cannot write to standard output: ${error.message}`);
    process.exit(1);
  });
  // Commander quotes arguments, so its message is kept for `say`.
  let complaint: string | undefined;
  const program = new Command('cubewalk')
    .description('Sample discrete distributions, and measure exactly how good a sampler is.')
    .version(version())
    .addHelpText('after', EXAMPLES)
    .configureOutput({ outputError: (message) => (complaint = message.trimEnd()) })
    .exitOverride();
  for (const command of COMMANDS) program.addCommand(command().copyInheritedSettings(program));
  try {
    await program.parseAsync(await hidePasswords(argv, program));
    return Number(process.exitCode ?? 0);
  } catch (error) {
    const { status, message = complaint } = outcomeOf(error);
    if (message !== undefined) (await import('./terminal/say.js')).say(message);
    return status;
  }
}

/**
 * A URL in the wrong place may be cut at any comma, and be quoted in pieces. So the arguments are
 * parsed without their passwords, and --redis alone gets its own back.
 */
async function hidePasswords(
  argv: readonly string[],
  program: Command,
): Promise<readonly string[]> {
  if (!argv.some((word) => word.includes(':/'))) return argv;
  const { withoutPassword } = await import('@cubewalk/core/internal');
  const urls = argv.map((word) => word.replace(/^--redis=/, ''));
  program.hook('preAction', (_program, command) => {
    const hidden: unknown = command.getOptionValue('redis');
    const url = urls.findLast((word) => withoutPassword(word) === hidden);
    if (url !== undefined) command.setOptionValue('redis', url);
  });
  return argv.map(withoutPassword);
}

function outcomeOf(error: unknown): { status: number; message?: string } {
  if (error instanceof CommanderError) return { status: error.exitCode === 0 ? 0 : 2 };
  const failure = (status: number, text: string): ReturnType<typeof outcomeOf> => ({
    status,
    message: `error: ${text}`,
  });
  const { name, message } = Object(error) as Error;
  if (name === 'InputError') return failure(2, message);
  if (name === 'SystemError') return failure(1, message);
  if (name === 'AbortError') return failure(130, 'Interrupted.');
  if (name === 'RangeError' && /allocation failed/i.test(message))
    return failure(
      1,
      'Out of memory. Raise any limit on it, or take fewer chains, draws or threads.',
    );
  // Anything unforeseen, such as a fault in a plugin, keeps its stack trace.
  return failure(1, typeof error === 'string' ? error : inspect(error));
}
