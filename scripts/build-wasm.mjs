// Compiles each FOLDER/assembly/index.ts of a package to WebAssembly, and embeds the bytes in
// FOLDER/wasm.generated.ts, so that the package loads them without reading a file.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

const FLAGS = '-O3 --noAssert --runtime stub --enable simd --importMemory --zeroFilledMemory'.split(
  ' ',
);

/** JavaScript lays a module's arrays out from here on, and would overwrite any constants there. */
const FIRST_FREE = 2 ** 16;
const CONSTANTS_END = 'export const constantsEnd = __heap_base;\n';

// A decorator on a function is not TypeScript, and would stop the linter and the formatter. So the
// sources end a function's comment with the tag instead.
function readFile(name, folder) {
  const path = resolve(folder, name);
  if (!existsSync(path)) return null;
  const source = readFileSync(path, 'utf8').replaceAll('@inline */', '*/ @inline');
  return path.endsWith(join('assembly', 'index.ts')) ? source + CONSTANTS_END : source;
}

async function compile(entry) {
  const { default: asc } = await import('assemblyscript/asc');
  let bytes;
  const { error } = await asc.main([entry, ...FLAGS, '--outFile', 'module.wasm'], {
    readFile,
    writeFile: (_name, contents) => void (bytes = contents),
    stderr: process.stderr,
  });
  if (error) process.exit(1);
  const memory = new WebAssembly.Memory({ initial: 16 });
  const { instance } = await WebAssembly.instantiate(bytes, { env: { memory } });
  const end = instance.exports.constantsEnd.value;
  if (end > FIRST_FREE)
    throw new Error(`${entry}: its constants reach ${end}, past ${FIRST_FREE}.`);
  return bytes;
}

/** For the package in the current folder. */
export async function buildWasm() {
  for (const path of readdirSync('src', { recursive: true })) {
    const entry = join('src', path, 'assembly', 'index.ts');
    if (!existsSync(entry)) continue;
    const base64 = Buffer.from(await compile(entry)).toString('base64');
    writeFileSync(
      join('src', path, 'wasm.generated.ts'),
      `// Built from assembly/ by scripts/build-wasm.mjs.\nexport const code: string = '${base64}';\n`,
    );
  }
}
