import { InputError } from '@cubewalk/core';
import { quote } from '../support/wording.js';
import { fileError } from './errors.js';
import type { OpenFile } from './open-file.js';

/** A model needs three. Whatever walks a value calls itself once for each level. */
const MAX_DEPTH = 100;
/** An integer of fewer digits is below 2⁵³. */
const RISKY_DIGITS = 16;

export function parseJsonObject(file: OpenFile): Record<string, unknown> {
  const text = file.text().trimEnd();
  survey(file, text);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    const at = soundLength(text);
    let line = 1;
    for (let i = 0; i < at; i++) if (text[i] === '\n') line++;
    const found = quote(text.slice(at, at + 20).split('\n')[0]);
    throw fileError(
      file.name,
      line,
      at === text.length
        ? 'The JSON ends too early. Is it cut off?'
        : `This is not valid JSON, at ${found}.`,
    );
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new InputError('The file must hold one JSON object, in { and }.');
  }
  return value as Record<string, unknown>;
}

/** Finds what `JSON.parse` lets pass: nesting without end, and integers that it rounds. */
function survey(file: OpenFile, text: string): void {
  let [line, depth, wordStart] = [1, 0, 0];
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if ((char >= '0' && char <= '9') || '.eE+-'.includes(char)) continue;
    if (at - wordStart >= RISKY_DIGITS) {
      const word = text.slice(wordStart, at);
      file.checkRounding(word, Number(word), line);
    }
    if (char === '\n') line++;
    else if (char === '"') {
      for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === '\\') at++;
    } else if (char === ']' || char === '}') depth--;
    else if ((char === '[' || char === '{') && ++depth > MAX_DEPTH) {
      throw fileError(file.name, line, `The JSON is nested deeper than the limit of ${MAX_DEPTH}.`);
    }
    wordStart = at + 1;
  }
}

/** How much of the text could still begin valid JSON. `JSON.parse` often does not say. */
function soundLength(text: string): number {
  let [sound, unsound] = [0, text.length + 1];
  while (unsound - sound > 1) {
    const middle = (sound + unsound) >>> 1;
    if (failsOnlyAtEnd(text.slice(0, middle))) sound = middle;
    else unsound = middle;
  }
  return sound;
}

function failsOnlyAtEnd(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch (error) {
    const { message } = error as Error;
    return (
      /end of (JSON|data)|EOF$/.test(message) ||
      /at position (\d+)/.exec(message)?.[1] === String(text.length)
    );
  }
}
