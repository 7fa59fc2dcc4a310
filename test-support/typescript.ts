import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { scratchFolder } from './files.js';

const PACKAGES = fileURLToPath(new URL('../packages', import.meta.url));

/** A user's project with these files, in which the built packages are installed. */
export function project(files) {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'node_modules/@cubewalk'), { recursive: true });
  for (const name of readdirSync(PACKAGES))
    symlinkSync(join(PACKAGES, name), join(cwd, 'node_modules/@cubewalk', name));
  for (const [name, text] of Object.entries({ 'package.json': '{ "type": "module" }', ...files })) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  }
  return cwd;
}

/** Compiles a file under `--strict`, and gives the errors with their lines. */
export function compile(path) {
  const program = ts.createProgram([path], {
    ...{ strict: true, skipLibCheck: true, types: [] },
    ...{ module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023 },
  });
  program.emit();
  return ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const line = file?.text.split('\n')[file.getLineAndCharacterOfPosition(start).line];
    return `${line}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
  });
}
