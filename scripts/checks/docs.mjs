// Compiles and runs the code in the manual, each page in an empty folder of its own, in page order:
//   ```ts, ```js      a module that is run, or only saved where its first line is `// NAME.mjs`
//   ```sh             its lines that start with `cubewalk` or `npm -s start --` are run
//   ```LANG NAME.EXT  saved as that file
//   ```text output    lines that the last command printed, in order; `…` stands for what is left out
//   ```LANG fragment  left alone
// It also follows the links between the pages. Arguments name the pages to check.
import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { packageFolders, root } from '../setup.mjs';

const COMMAND = /^(?:cubewalk|npm -s start --) /;
const OPTIONS = {
  strict: true,
  skipLibCheck: true,
  types: [],
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2023,
};

const scratch = mkdtempSync(join(tmpdir(), 'cubewalk-docs-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
writeFileSync(join(scratch, 'package.json'), '{ "type": "module" }');
mkdirSync(join(scratch, 'node_modules/@cubewalk'), { recursive: true });
for (const folder of packageFolders())
  symlinkSync(folder, join(scratch, 'node_modules/@cubewalk', basename(folder)));

function fail(place, reason) {
  console.error(`${place}: ${reason}`);
  process.exitCode = 1;
}

let printed = '';

function execute(place, cwd, command, args) {
  const ended = spawnSync(command, args, { cwd, encoding: 'utf8', timeout: 300_000 });
  if (ended.status !== 0) fail(place, ended.stderr || ended.error?.message);
  printed = ended.stdout + ended.stderr;
}

function requirePrinted(place, shown) {
  // A figure at the level of rounding may differ in any digit.
  const linesOf = (text) => text.replace(/[\d.]+e-1[3-9]/g, 'ROUNDING').split('\n');
  let rest = linesOf(printed);
  for (const line of linesOf(shown.trimEnd())) {
    const at = rest.findIndex((one) =>
      line.endsWith('…') ? one.startsWith(line.slice(0, -1)) : one === line,
    );
    if (at < 0) return fail(place, `the command did not print "${line}", but:\n${printed}`);
    rest = rest.slice(line === '…' ? at : at + 1);
  }
}

function compile(place, path) {
  const program = ts.createProgram([path], OPTIONS);
  for (const { messageText } of ts.getPreEmitDiagnostics(program))
    fail(place, ts.flattenDiagnosticMessageText(messageText, '\n'));
  program.emit();
}

function runBlock(place, folder, { language, name, code }) {
  if (name === 'output') return requirePrinted(place, code);
  if (language === 'sh') {
    const cubewalk = `"${process.execPath}" "${join(root, 'packages/cli/dist/bin.js')}" `;
    const lines = code.replaceAll('\\\n', ' ').split('\n');
    for (const line of lines.filter((text) => COMMAND.test(text))) {
      execute(`${place}: ${line}`, folder, 'sh', ['-c', line.replace(COMMAND, cubewalk)]);
    }
    return;
  }
  const savedAs = name ?? /^\/\/ (\S+\.m?[jt]s)\n/.exec(code)?.[1];
  if (!savedAs && language !== 'ts' && language !== 'js') return;
  const path = join(folder, savedAs ?? `sample.${language}`);
  writeFileSync(path, code);
  if (language === 'ts') compile(place, path);
  if (!savedAs) execute(place, folder, process.execPath, ['sample.js']);
}

function checkLinks(page, text) {
  const anchorsOf = (path) =>
    [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, '')
        .replaceAll(' ', '-'),
    );
  for (const [, link, file, anchor] of text
    .replace(/^```[^]*?^```/gm, '')
    .matchAll(/\]\((?!https?:)(([^)#\s]*)(?:#([^)]*))?)\)/g)) {
    const path = file ? join(dirname(page), file) : page;
    if (!existsSync(path) || (anchor && !anchorsOf(path).includes(anchor)))
      fail(relative(root, page), `the link to ${link} leads nowhere`);
  }
}

const inFolder = (folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.md') && name !== 'CHANGELOG.md')
    .map((name) => join(folder, name));
const named = process.argv.slice(2).map((page) => join(root, page));
const pages =
  named.length > 0 ? named : [root, join(root, 'docs'), ...packageFolders()].flatMap(inFolder);
for (const page of pages) {
  const text = readFileSync(page, 'utf8');
  const folder = mkdtempSync(join(scratch, 'page-'));
  checkLinks(page, text);
  for (const { 1: language, 2: name, 3: code, index } of text.matchAll(
    /^```(\w*)(?: (\S+))?\n([^]*?)^```/gm,
  )) {
    const place = `${relative(root, page)}:${text.slice(0, index).split('\n').length}`;
    if (name !== 'fragment') runBlock(place, folder, { language, name, code });
  }
}
if (!process.exitCode) console.log(`docs: the code and links of ${pages.length} pages work`);
