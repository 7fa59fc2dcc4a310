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

const MAX_RANGE = 10_000;

/** Reads `FROM:TO:COUNT`. `between` gives the value at a share of the way. */
export function rangeOf(
  text: string,
  between: (from: number, to: number, share: number) => number,
): number[] {
  const [first, last, number, ...rest] = text.split(':');
  const count = Number(number);
  if (rest.length > 0 || !Number.isInteger(count) || count < 1 || count > MAX_RANGE) {
    throw new InvalidArgumentError(
      `A range is FROM:TO:COUNT, such as 0.1:10:5, with a COUNT from 1 to ${MAX_RANGE}.`,
    );
  }
  const [from, to] = [first, last].map(positiveNumber);
  // Rounding makes 0.1:10:3 give 1, and not 1.0000000000000002.
  const rounded = (share: number): number => Number(between(from, to, share).toPrecision(14));
  return Array.from({ length: count }, (_, i) =>
    i === 0 ? from : i === count - 1 ? to : rounded(i / (count - 1)),
  );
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
    .optionsGroup('Model:');
  // A scan has its own, which takes many.
  if (!command.options.some(({ long }) => long === '--temperature'))
    command.option('--temperature <T>', 'take p^(1/T) as the target (default: 1)', positiveNumber);
  command
    .option('--format <name>', "the file's format (default: told from its content)")
    .option('--problem <name>', 'what a graph or matrix means: maxcut, ising or independent-set')
    .option(
      '--vartype <type>',
      "spin or binary, where the file is silent; categorical for a network's one-hot input",
    )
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

export function observeOption(): Option {
  return new Option(
    '--observe <module>',
    'also estimate the functions of a state that its default export names',
  );
}

/** For the commands that can eliminate variables. */
export function memoryOption(): Option {
  return new Option('--max-memory <MiB>', 'what an elimination may take (default: 4096)').argParser(
    positiveNumber,
  );
}
