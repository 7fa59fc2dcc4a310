import {
  InputError,
  requireModel,
  requirePositive,
  withName,
  type Model,
  type ModelFile,
  type Reading,
  type ReadOptions,
  type RegistryLike,
} from '@cubewalk/core';
import { requireVartype } from '../support/parameters.js';
import { described, quote } from '../support/wording.js';
import { decodeFile, type Source } from './decode.js';
import { located } from './errors.js';
import { Scanner } from './scanner.js';

/**
 * Reads a model from a file's raw bytes, in the named format or else the one that its content
 * shows. The description tells the user how it was read, and with which sign.
 */
export function readModel(
  source: Source,
  { format: named, ...options }: ReadOptions & { readonly format?: string },
): { target: Model; format: string; description: string } {
  const { registry, vartype } = options;
  if (vartype !== undefined) requireVartype(vartype);
  requirePositive('The temperature', options.temperature ?? 1);
  requirePositive('The penalty', options.penalty ?? 1);
  if (named !== undefined) registry.entry('formats', named);
  const file = decodeFile(source);
  return located(file.name, undefined, () => {
    const { format, guessed } =
      named === undefined ? detectFormat(file, registry) : { format: named, guessed: false };
    const read = (): Reading => registry.entry('formats', format).read(file, options);
    const reading = guessed ? namingTheGuess(format, read) : read();
    const model = requireModel(reading?.target, `What format "${format}" read`);
    const own = model.cardinalities ? 'categorical' : (model.vartype ?? 'spin');
    if (vartype !== undefined && vartype !== own) {
      throw new InputError(
        `Read as ${format}, its variables are ${own}, but --vartype says ${vartype}. ` +
          'Leave --vartype out, or name another --format.',
      );
    }
    const target = withName(model, file.name);
    return { target, format, description: described(reading.description ?? format, file.note) };
  });
}

/** Where only the layout told the format, the fault may lie in that guess. */
function namingTheGuess(format: string, read: () => Reading): Reading {
  try {
    return read();
  } catch (error) {
    if (!InputError.is(error) || error.message.includes('--format')) throw error;
    throw new InputError(`${error.message} (Taken as ${format}; --format names another.)`);
  }
}

/** Every format is asked, so that the order of the plugins cannot matter. */
function detectFormat(
  file: ModelFile,
  registry: RegistryLike,
): { format: string; guessed: boolean } {
  const names = registry.names('formats').sort();
  const answers = names.map((name) => registry.entry('formats', name).detect?.(file));
  const sure = names.filter((_, i) => answers[i] && answers[i] !== 'maybe');
  const fitting = sure.length > 0 ? sure : names.filter((_, i) => answers[i]);
  if (fitting.length === 1) return { format: fitting[0], guessed: sure.length === 0 };
  if (fitting.length > 1) {
    throw new InputError(`The file could be ${fitting.join(' or ')}. Say which with --format.`);
  }
  const scanner = new Scanner(file);
  scanner.more();
  throw scanner.error(
    `No known format begins with ${quote(scanner.restOfLine())}. ` +
      `Name one with --format: ${names.join(', ')}.`,
  );
}
