// Where the bytes for a path end up, through any links.
import { fstatSync, lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';

export interface Destination {
  /** Absolute, and itself no link to a file's name. It need not exist yet. */
  readonly path: string;
  /** A device, a pipe or a file that a process holds open is written to, and never replaced. */
  readonly isStream: boolean;
  /** Where this process holds it open, as it does its standard output. */
  readonly descriptor?: number;
}

/** Its entries stand for open files, whatever has become of their names. */
const DESCRIPTOR_FOLDER = /^\/(?:dev|proc\/(\d+)(?:\/task\/\d+)?)\/fd$/;
const STANDARD_OUTPUTS = [1, 2];

export function destinationOf(given: string): Destination {
  // This also throws for a loop of links.
  const existing = statSync(given, { throwIfNoEntry: false, bigint: true });
  for (let path = given; ;) {
    // Only the system's own realpath takes ".." after a link as the system does.
    const [folder, name] = [realpathSync.native(dirname(path)), basename(path)];
    path = join(folder, name);
    const [descriptors, owner = process.pid] = DESCRIPTOR_FOLDER.exec(folder) ?? [];
    if (descriptors && existing) {
      const descriptor = Number(owner) === process.pid ? Number(name) : undefined;
      return { path, isStream: true, descriptor };
    }
    if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) {
      if (!existing?.isFile()) return { path, isStream: existing !== undefined };
      const descriptor = STANDARD_OUTPUTS.find((output) => {
        const { dev, ino } = fstatSync(output, { bigint: true });
        return dev === existing.dev && ino === existing.ino;
      });
      return { path, isStream: descriptor !== undefined, descriptor };
    }
    const target = readlinkSync(path);
    path = isAbsolute(target) ? target : folder + sep + target;
  }
}
