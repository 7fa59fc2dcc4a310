import {
  InputError,
  requireModel,
  requirePositive,
  unknownName,
  withName,
  type Model,
  type ModelFile,
  type Reading,
  type ReadOptions,
} from '@cubewalk/core';
import { inflationLimit } from '../compression/faults.js';
import type { Source } from '../compression/unpack.js';
import { isXz, unxz } from '../compression/xz.js';
import { GRAPH_PROBLEMS, requireVartype } from '../support/parameters.js';
import { described, quote } from '../support/wording.js';
import { asText, unpackFile } from './decode.js';
import { atPlace, fileError, located } from './errors.js';
import { refuseForeignText } from './foreign.js';
import { caseDoubt } from './labels.js';
import { Scanner } from './scanner.js';

export interface LoadedModel {
  target: Model;
  format: string;
  /** How the file was read, and with which sign. */
  description: string;
  /** Guesses and parts left aside that may have changed the model. */
  warnings: string[];
}

interface Choice {
  readonly file: ModelFile & { readonly note?: string };
  readonly format: string;
  /** Only the layout told the format. */
  readonly guessed?: boolean;
}

/**
 * Reads a model from a file's raw bytes, in the named format or else the one that its content
 * shows. The bytes may be compressed with gzip, bzip2 or zip.
 */
export function readModel(source: Source, options: ReadOptions): LoadedModel {
  requireOptions(options);
  return readUnpacked(unpackFile(source), source.name, options);
}

/** `readModel` for any compression: the decoder for xz is asynchronous. */
export async function readModelAsync(source: Source, options: ReadOptions): Promise<LoadedModel> {
  const { name, bytes: packed } = source;
  if (!isXz(packed)) return readModel(source, options);
  requireOptions(options);
  const bytes = await unxz(packed, inflationLimit(packed.length)).catch((error: unknown) => {
    throw InputError.is(error) ? fileError(name, undefined, error.message) : error;
  });
  return readUnpacked(unpackFile({ name, bytes }, packed.length), name, options);
}

function requireOptions(options: ReadOptions): void {
  const { registry, format, vartype, problem } = options;
  if (vartype !== undefined) requireVartype(vartype);
  if (problem !== undefined && !GRAPH_PROBLEMS.includes(problem))
    throw unknownName('problem', String(problem), [...GRAPH_PROBLEMS]);
  requirePositive('The temperature', options.temperature ?? 1);
  requirePositive('The penalty', options.penalty ?? 1);
  if (format !== undefined) registry.entry('formats', format);
}

function readUnpacked(unpacked: ModelFile, name: string, options: ReadOptions): LoadedModel {
  const { registry, vartype, problem } = options;
  return located(unpacked.name, undefined, () => {
    const choice = chooseFormat(unpacked, options);
    const { file, format } = choice;
    const entry = registry.entry('formats', format);
    const reading = namingTheGuess(choice, () => {
      if (problem === undefined || entry.readsGraphs) return entry.read(file, options);
      throw new InputError(
        `--problem is for a graph or a matrix, but a ${format} file states its own model. Leave it out.`,
      );
    });
    const model = requireModel(reading?.target, `What format "${format}" read`);
    const own = model.cardinalities ? 'categorical' : (model.vartype ?? 'spin');
    if (vartype !== undefined && vartype !== own) {
      throw new InputError(
        `Read as ${problem ?? format}, its variables are ${own}, but --vartype says ${vartype}. ` +
          `Leave --vartype out, or name another ${problem ? '--problem' : '--format'}.`,
      );
    }
    const doubt = caseDoubt(model.labels);
    return {
      target: withName(model, name),
      format,
      description: described(reading.description ?? format, file.note),
      warnings: [
        ...(reading.warnings ?? []),
        ...(doubt ? [atPlace(file.name, undefined, doubt)] : []),
      ],
    };
  });
}

/** Where only the layout told the format, the fault may lie in that guess. */
function namingTheGuess({ file, format, guessed }: Choice, read: () => Reading): Reading {
  try {
    return read();
  } catch (error) {
    if (!guessed || !InputError.is(error)) throw error;
    refuseForeignText(file);
    if (error.message.includes('--format')) throw error;
    throw new InputError(`${error.message} (Taken as ${format}; --format names another.)`);
  }
}

function chooseFormat(unpacked: ModelFile, options: ReadOptions): Choice {
  const { registry, format } = options;
  const isBinary = (name: string): boolean => registry.entry('formats', name).binary ?? false;
  if (format !== undefined) return { format, file: isBinary(format) ? unpacked : asText(unpacked) };
  const names = registry.names('formats').sort();
  const binary = detectFormat(unpacked, names.filter(isBinary), options);
  if (binary) return binary;
  const file = asText(unpacked);
  const textFormats = names.filter((name) => !isBinary(name));
  const text = detectFormat(file, textFormats, options);
  if (text) return text;
  refuseForeignText(file);
  const scanner = new Scanner(file);
  scanner.more();
  throw scanner.error(
    `No known format begins with ${quote(scanner.restOfLine())}. ` +
      `Name one with --format: ${names.join(', ')}.`,
  );
}

/** Every format is asked, so that the order of the plugins cannot matter. */
function detectFormat(file: ModelFile, names: string[], options: ReadOptions): Choice | undefined {
  const answers = names.map((name) =>
    options.registry.entry('formats', name).detect?.(file, options),
  );
  const sure = names.filter((_, i) => answers[i] && answers[i] !== 'maybe');
  const fitting = sure.length > 0 ? sure : names.filter((_, i) => answers[i]);
  if (fitting.length > 1) {
    throw new InputError(`The file could be ${fitting.join(' or ')}. Say which with --format.`);
  }
  return fitting.length === 1
    ? { file, format: fitting[0], guessed: sure.length === 0 }
    : undefined;
}
