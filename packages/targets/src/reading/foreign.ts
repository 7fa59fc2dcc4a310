// Formats that people bring and that no reader here takes. They are looked for only once reading has
// failed, so that neither a plugin for one of them nor a file that resembles one is stopped.
import { InputError, type ModelFile } from '@cubewalk/core';
import { hasMark, utf8 } from '../support/bytes.js';

const OPENING_BYTES = 2 ** 16;
const AS_NPZ = 'Save the matrix with numpy.savez, or as CSV';
const AS_QUBO = 'Move its constraints into the objective, and write that as coo or qbsolv';
const AS_EDGES = "Write an edge list, as networkx's write_edgelist does, and add --problem";
const AS_BIF = 'Save the network as BIF or UAI, as pgmpy and pyAgrum can';

const BINARY: readonly (readonly [mark: string, what: string, at?: number])[] = [
  ['\xd0\xcf\x11\xe0', 'an Excel workbook. Save the sheet as CSV'],
  ['\xfd7zXZ\0', 'compressed with xz. Unpack it first (from code, readModelAsync takes it)'],
  ['\x28\xb5\x2f\xfd', 'compressed with zstd. Unpack it first, or use gzip, xz or bzip2'],
  ["7z\xbc\xaf'\x1c", 'a 7z archive. Unpack it first'],
  ['Rar!\x1a\x07', 'a RAR archive. Unpack it first'],
  ['ustar', 'a tar archive. Unpack it first', 257],
  ['\x93NUMPY', 'a NumPy array, where text is expected. Save it with numpy.savetxt'],
  ['PK\x03\x04', 'a NumPy archive, where text is expected. Save it with numpy.savetxt'],
  ['\x89HDF', `HDF5. ${AS_NPZ}`],
  ['MATLAB 5.0 MAT', `a MATLAB file. ${AS_NPZ}`],
  ['MATLAB 7.3 MAT', `a MATLAB file. ${AS_NPZ}`],
  ['PAR1\x15', 'Parquet. Save the table as CSV'],
  ['DIMODBQM', "dimod's binary format. Save the JSON of to_serializable()"],
  ...['X\n\0\0\0', 'RDX2\n', 'RDX3\n'].map(
    (mark) => [mark, "R's own format. Save the matrix with write.csv"] as const,
  ),
  ...['\x02', '\x03', '\x04', '\x05'].map(
    (protocol) => [`\x80${protocol}`, `a Python pickle, which is never run. ${AS_NPZ}`] as const,
  ),
];

const TEXT: readonly (readonly [pattern: RegExp, what: string])[] = [
  [/<BIF\b/i, `XMLBIF. ${AS_BIF}`],
  [/<smile\b/, `GeNIe's XDSL. ${AS_BIF}`],
  [/^net\s*\{/m, `a Hugin network. ${AS_BIF}`],
  [/<graphml\b/, `GraphML. ${AS_EDGES}`],
  [/<gexf\b/, `GEXF. ${AS_EDGES}`],
  [/^graph\s*\[/m, `GML. ${AS_EDGES}`],
  [/^\*vertices\b/im, `a Pajek network. ${AS_EDGES}`],
  [/^(strict )?(di)?graph\b[^\n{]*\{/m, `a Graphviz file. ${AS_EDGES}`],
  [/^\{[^]*"nodes": ?\[/, `a graph in node-link JSON. ${AS_EDGES}`],
  [/<(Workbook|office:document)\b/, 'a spreadsheet. Save the sheet as CSV'],
  [/^(<!DOCTYPE html|<html)/im, 'a web page. Download the raw file'],
  [/^version https:\S*git-lfs/, 'a Git LFS pointer. Fetch the file with git lfs pull'],
  [/^ROWS\n[NLGE] /m, `MPS. ${AS_QUBO}`],
  [
    /^\* #variable=|^(min: ?)?[+-]?\d+ ~?x\d+\b.*;$/m,
    'OPB (pseudo-Boolean). Encode it as wcnf, or write its objective as coo',
  ],
  [
    /^(m(in|ax)(imi[sz]e|imum)? ?(:|$)|(subject to|s\.t\.)$)/im,
    `a linear or quadratic program (LP). ${AS_QUBO}`,
  ],
  [
    /^[1-9]\d*\n\d+ \d+\n\d+ \d+ [-+\d.]+(\n|$)/,
    'an OR-Library file of several instances. Save one, from its line "n m" to its last entry, ' +
      'and read that with --format biqmac --maximize',
  ],
];

export function refuseForeignBytes(bytes: Uint8Array): void {
  const found = BINARY.find(([mark, , at]) => hasMark(bytes, mark, at));
  // A label could hold the letters of a mark, but text has no control characters.
  if (found && bytes.some((byte) => byte < 9)) throw new InputError(`The file is ${found[1]}.`);
}

export function refuseForeignText({ bytes }: ModelFile): void {
  const opening = utf8(bytes.subarray(0, OPENING_BYTES))
    .replace(/\s+/g, (gap) => (gap.includes('\n') ? '\n' : ' '))
    .trim();
  const found = TEXT.find(([pattern]) => pattern.test(opening));
  if (found) throw new InputError(`The file is ${found[1]}.`);
}
