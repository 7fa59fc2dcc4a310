// Run in a package's folder. Compiles each assembly/NAME/index.ts to WebAssembly, and embeds the
// bytes in src/wasm/NAME.generated.ts, so that the package loads them without reading a file.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import asc from 'assemblyscript/asc';

const OUTPUT = 'src/wasm';
const FLAGS = '-O3 --noAssert --runtime stub --enable simd --importMemory --zeroFilledMemory'.split(
  ' ',
);

// A decorator on a function is not TypeScript, and would stop the linter and the formatter. So the
// sources end a function's comment with the tag instead.
function readFile(name, folder) {
  const path = resolve(folder, name);
  if (!existsSync(path)) return null;
  return readFileSync(path, 'utf8').replaceAll('@inline */', '*/ @inline');
}

async function compile(entry) {
  let bytes;
  const { error } = await asc.main([entry, ...FLAGS, '--outFile', 'module.wasm'], {
    readFile,
    writeFile: (_name, contents) => void (bytes = contents),
    stderr: process.stderr,
  });
  if (error) process.exit(1);
  return bytes;
}

rmSync(OUTPUT, { recursive: true, force: true });
mkdirSync(OUTPUT, { recursive: true });
for (const name of readdirSync('assembly')) {
  const entry = `assembly/${name}/index.ts`;
  if (!existsSync(entry)) continue;
  const base64 = Buffer.from(await compile(entry)).toString('base64');
  writeFileSync(
    `${OUTPUT}/${name}.generated.ts`,
    `// Built from ${entry} by scripts/build-wasm.mjs.\nexport const code: string = '${base64}';\n`,
  );
}
