import { Command, InvalidArgumentError, Option } from 'commander';

const numberOf = (text: string): number => (text.trim() === '' ? NaN : Number(text));

export function positiveNumber(text: string): number {
  const value = numberOf(text);
  if (value > 0 && value < Infinity) return value;
  throw new InvalidArgumentError('It must be a finite number above 0.');
}

export function integerFrom(min: number): (text: string) => number {
  return (text) => {
    const value = numberOf(text);
    if (Number.isSafeInteger(value) && value >= min) return value;
    throw new InvalidArgumentError(`It must be an integer of at least ${min}.`);
  };
}

/** Splits `a,b:k=1,m=2,c` into its names with their parameters. The flag may be repeated. */
export function specList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(/,(?![^,:]*=)/).map((spec) => spec.trim())];
}

function seed(text: string): number | string {
  return Number.isSafeInteger(Number(text)) && String(Number(text)) === text ? Number(text) : text;
}

/** The model's own names take the text apart, since they may hold commas and equals signs. */
function assignments(text: string, earlier?: string): string {
  return earlier === undefined ? text : `${earlier},${text}`;
}

/** The flags of `commonOptions`. The others are passed on under the names that the library uses. */
export interface CommonFlags {
  readonly json?: boolean;
  readonly plugin?: string[];
  readonly seed?: number | string;
  readonly threads?: number;
}

/** Adds the flags that every command takes. */
export function commonOptions(command: Command): Command {
  return command
    .optionsGroup('General:')
    .option('--json', 'print one JSON document')
    .option(
      '--plugin <module>',
      'load a plugin by path or package name; repeatable',
      (name, earlier: string[] = []) => [...earlier, name],
    )
    .option('--seed <seed>', 'any integer or text (default: drawn and reported)', seed)
    .option('--threads <n>', 'threads to use (default: all cores, where that pays)', integerFrom(1))
    .helpOption('-h, --help', 'show this help');
}

/** Adds TARGET, the flags that shape it, and the common ones. Call it after a command's own. */
export function modelOptions(command: Command): Command {
  command
    .argument(
      '<target>',
      'name:key=value,… (see "list"), a model file, a JavaScript or TypeScript module, or - for standard input',
    )
    .optionsGroup('Model:')
    .option('--temperature <T>', 'take p^(1/T) as the target (default: 1)', positiveNumber)
    .option('--format <name>', "the file's format (default: told from its content)")
    .option('--problem <name>', 'what a graph or matrix means: maxcut, ising or independent-set')
    .option('--vartype <spin|binary>', 'the values of the variables, where the file is silent')
    .option('--maximize', "turn the sign of the file's energy")
    .option(
      '--clamp <name=value,…>',
      'fix variables, at values given by number or by name',
      assignments,
    )
    .option('--evidence <file>', 'fix variables from a UAI evidence file')
    .option('--penalty <x>', 'the cost in log p of a broken hard constraint', positiveNumber);
  return commonOptions(command);
}

/** For the commands that can run on a cluster. */
export function redisOption(): Option {
  return new Option(
    '--redis [url]',
    'hand the work to the workers of a Redis (bare: the URL in CUBEWALK_REDIS_URL)',
  );
}

/** For the commands that can eliminate variables. */
export function memoryOption(): Option {
  return new Option('--max-memory <MiB>', 'what an elimination may take (default: 4096)').argParser(
    positiveNumber,
  );
}
