import { counted, InputError } from '@cubewalk/core';
import { quote } from '../support/wording.js';
import { bunzip2, isBzip2 } from './bzip2.js';
import { gunzip, isGzip } from './gzip.js';
import { isZip, zipMembers, type Member } from './zip.js';

/** A file as it lies on the disk. The name is for messages, and need not be a path. */
export interface Source {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** An archive can be made to hold itself. */
const MAX_LAYERS = 3;
const NAMES_SHOWN = 3;

/** Files that are zip archives by the way, each told by one of its members. */
const DOCUMENTS = [
  [/^xl\/workbook\./, 'an Excel workbook. Save the sheet as CSV'],
  [/^META-INF\/manifest\.xml$/, 'an OpenDocument spreadsheet. Save the sheet as CSV'],
  [/^Index\/Document\.iwa$/, 'a Numbers spreadsheet. Save the sheet as CSV'],
  [/\/data\.pkl$/, 'a PyTorch pickle, which is never run. Save the arrays with numpy.savez'],
] as const;

/**
 * Takes off gzip, bzip2, and the zip around one file, which is then named `archive/member`. A zip of
 * NumPy arrays stays as it is.
 */
export function unpack(source: Source, limit: number): Source {
  for (let layers = 0; layers <= MAX_LAYERS; layers++) {
    const inner = peel(source, limit);
    if (!inner) return source;
    source = inner;
  }
  throw new InputError(`The file is compressed more than ${MAX_LAYERS} times. Unpack it first.`);
}

function peel({ name, bytes }: Source, limit: number): Source | undefined {
  if (isGzip(bytes)) return { name, bytes: gunzip(bytes, limit) };
  if (isBzip2(bytes)) return { name, bytes: bunzip2(bytes, limit) };
  if (!isZip(bytes)) return undefined;
  // What is stored takes no memory, however far the layers around it have inflated.
  const members = zipMembers(bytes, Math.max(limit, bytes.length));
  if (holdsArrays(members)) return undefined;
  if (members.length === 1) return { name: `${name}/${members[0].name}`, bytes: members[0].read() };
  const document = DOCUMENTS.find(([mark]) => members.some((member) => mark.test(member.name)));
  if (document) throw new InputError(`The file is ${document[1]}.`);
  if (members.length === 0) throw new InputError('The zip archive is empty.');
  const names = members.slice(0, NAMES_SHOWN).map((member) => quote(member.name));
  throw new InputError(
    `The zip archive holds ${counted(members.length, 'file')}: ${names.join(', ')}` +
      `${members.length > NAMES_SHOWN ? ', …' : ''}. Unpack it, and name one.`,
  );
}

export function holdsArrays(members: readonly Member[]): boolean {
  return members.length > 0 && members.every(({ name }) => name.endsWith('.npy'));
}

/** Whether the name ends so, apart from what compression adds. */
export function hasExtension({ name }: Pick<Source, 'name'>, extension: string): boolean {
  return new RegExp(`\\.${extension}(\\.(gz|bz2|xz))*$`, 'i').test(name);
}
