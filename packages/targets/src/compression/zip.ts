// fflate inflates. The directory is read here, since fflate gives no access to the checksums.
import { InputError } from '@cubewalk/core';
import libraries from '#libraries';
import { hasMark, utf8, viewOf } from '../support/bytes.js';
import { quote } from '../support/wording.js';
import { bunzip2 } from './bzip2.js';
import { crc32 } from './checksum.js';
import { blamingTheData, damaged, tooLarge } from './faults.js';
import { pushInSlices } from './gzip.js';

const METHOD = { stored: 0, deflate: 8, bzip2: 12 };
const LONGEST_COMMENT = 0xffff;
/** Stands for a number that is in the entry's Zip64 field. */
const IN_ZIP64 = 0xffffffff;
/** Folders, and what a file manager adds by itself. */
const NO_CONTENT = /\/$|^__MACOSX\/|(^|\/)(\.DS_Store|Thumbs\.db)$/;

export interface Member {
  readonly name: string;
  readonly size: number;
  read(): Uint8Array;
}

export function isZip(bytes: Uint8Array): boolean {
  return hasMark(bytes, 'PK\x03\x04') || hasMark(bytes, 'PK\x05\x06');
}

/** The files of an archive, of which none is inflated yet. */
export function zipMembers(archive: Uint8Array, limit: number): Member[] {
  const members = blamingTheData('zip', () => readDirectory(archive));
  if (members.reduce((sum, { size }) => sum + size, 0) > limit) throw tooLarge('zip', limit);
  return members.filter(({ name }) => !NO_CONTENT.test(name));
}

function readDirectory(archive: Uint8Array): Member[] {
  const view = viewOf(archive);
  const u16 = (at: number): number => view.getUint16(at, true);
  const u32 = (at: number): number => view.getUint32(at, true);
  const u64 = (at: number): number => Number(view.getBigUint64(at, true));

  let end = archive.length - 22;
  while (!hasMark(archive, 'PK\x05\x06', end)) {
    if (--end < Math.max(0, archive.length - 22 - LONGEST_COMMENT)) throw damaged('zip');
  }
  const end64 = hasMark(archive, 'PK\x06\x07', end - 20) ? u64(end - 12) : undefined;
  const count = end64 === undefined ? u16(end + 10) : u64(end64 + 32);
  const members: Member[] = [];
  for (let at = end64 === undefined ? u32(end + 16) : u64(end64 + 48); members.length < count;) {
    if (!hasMark(archive, 'PK\x01\x02', at)) throw damaged('zip');
    const extraStart = at + 46 + u16(at + 28);
    const extraEnd = extraStart + u16(at + 30);
    let field = extraStart;
    while (field < extraEnd && u16(field) !== 1) field += 4 + u16(field + 2);
    const [size, packedSize, header] = [24, 20, 42].map((offset) =>
      u32(at + offset) === IN_ZIP64 ? u64((field += 8) - 4) : u32(at + offset),
    );
    const nameBytes = archive.subarray(at + 46, extraStart);
    // No checksum covers a name, but the archive holds it twice.
    if (nameBytes.some((byte, k) => byte !== archive[header + 30 + k])) throw damaged('zip');
    const start = header + 30 + u16(header + 26) + u16(header + 28);
    const entry = {
      name: utf8(nameBytes),
      size,
      isEncrypted: (u16(at + 8) & 1) === 1,
      method: u16(at + 10),
      checksum: u32(at + 16),
      packed: archive.subarray(start, start + packedSize),
    };
    members.push({ name: entry.name, size, read: () => blamingTheData('zip', () => read(entry)) });
    at = extraEnd + u16(at + 32);
    // A count that is too low would drop members in silence.
    if (members.length === count && hasMark(archive, 'PK\x01\x02', at)) throw damaged('zip');
  }
  return members;
}

interface Entry extends Pick<Member, 'name' | 'size'> {
  readonly isEncrypted: boolean;
  readonly method: number;
  readonly checksum: number;
  readonly packed: Uint8Array;
}

function read({ name, size, isEncrypted, method, checksum, packed }: Entry): Uint8Array {
  if (isEncrypted || !Object.values(METHOD).includes(method)) {
    const how = isEncrypted ? 'encrypted' : `compressed by zip's method ${method}`;
    throw new InputError(`${quote(name)} is ${how}. Unpack the archive first.`);
  }
  let bytes = packed;
  if (method === METHOD.deflate) bytes = inflate(packed, size);
  if (method === METHOD.bzip2) bytes = bunzip2(packed, size);
  if (bytes.length !== size || crc32(bytes) !== checksum) throw damaged('zip');
  return bytes;
}

function inflate(packed: Uint8Array, claimed: number): Uint8Array {
  const bytes = new Uint8Array(claimed);
  let size = 0;
  const stream = new (libraries.fflate().Inflate)((chunk) => {
    if (size + chunk.length > claimed) throw damaged('zip');
    bytes.set(chunk, size);
    size += chunk.length;
  });
  pushInSlices(stream, packed);
  return bytes.subarray(0, size);
}
