// Behind every root script. It checks the version of Node before anything else is loaded, and so
// keeps to syntax that Node 12 can read.
import { readFileSync } from 'fs';

/** The bundler's own range. `engines` is that of all tools, the linter's included. */
const BUILDS_ON = '^20.19.0 || >=22.12.0';
const { engines } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));

/** For alternatives of the forms ^MAJOR.MINOR.0 and >=MAJOR.MINOR.0. */
function allowsThisNode(range) {
  const [major, minor] = process.versions.node.split('.').map(Number);
  return range.split('||').some((alternative) => {
    const [first, since] = alternative.match(/\d+/g).map(Number);
    return major === first ? minor >= since : major > first && alternative.includes('>=');
  });
}

const finding = `cubewalk needs Node ${engines.node}, and this is ${process.versions.node}.`;
if (!allowsThisNode(BUILDS_ON)) {
  console.error(`${finding} Install a current one, such as from https://nodejs.org.`);
  process.exit(1);
}
if (!allowsThisNode(engines.node) && ['lint', 'test', 'verify'].includes(process.argv[2]))
  console.error(`${finding} It builds and runs here, but its checks may fail.`);

import('./tasks.mjs').catch((error) => {
  console.error(error);
  process.exit(1);
});
