// `#libraries` in Node. Loading these would cost more than the rest of the package together, and
// most runs need none.
import type libraries from './libraries.js' with { 'resolution-mode': 'import' };

declare const require: <Module>(name: string) => Module;

const bzip2: typeof libraries.bzip2 = () => ({
  bitsOf: require('@openpgp/unbzip2-stream/lib/bit_iterator.js'),
  decoder: require('@openpgp/unbzip2-stream/lib/bzip2.js'),
});
const csvParse: typeof libraries.csvParse = () => require('csv-parse/sync');
const fflate: typeof libraries.fflate = () => require('fflate/browser');
const xz: typeof libraries.xz = async () => require('xz-decompress');

export = { bzip2, csvParse, fflate, xz };
