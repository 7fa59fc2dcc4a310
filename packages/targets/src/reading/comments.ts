// Some writers keep part of the model in comments. A reader takes those that it honours, and each
// of the others becomes a warning.
import type { ModelFile } from '@cubewalk/core';
import { utf8 } from '../support/bytes.js';
import { quote } from '../support/wording.js';
import { findByte } from './bulk/find-byte.js';

const LF = 10;
const SPACE = 32;
/** These open a comment anywhere, and a letter only at the start of a line. */
const TRAILING_MARKS = '#/';
const OPENING_BYTES = 200;

const NUMBER = String.raw`\s*(?:(?:[:=]|is|of|by)\s*)?[,;]?([-+−]?\.?\d[\d.,]*(?:e[-+]?\d+)?)`;

/** In order of precedence. `neutral` is the number with which the comment changes nothing. */
const MEANINGS = [
  { kind: 'literal weights', pattern: /^p\s+weight\s+[-+]?\d|^weights\s+[-+.]?\d[-+\d\s./e]*$/i },
  { kind: 'a projection', pattern: /^(p\s+show|ind)\s+\d/i },
  { kind: 'a multiplier', pattern: /^must multiply by\s+\d/i },
  {
    kind: 'an offset',
    pattern: new RegExp(`(?:offset|(?:^|energy |objective )const(?:ant)?)(?: term)?${NUMBER}`, 'i'),
    neutral: 0,
  },
  {
    kind: 'a scale',
    pattern: new RegExp(
      `(?<![a-z])(?:scal(?:e|ed|ing)(?:[ _]?factor)?|multipl(?:ier|ied|y)|divided?)${NUMBER}`,
      'i',
    ),
    neutral: 1,
  },
  { kind: 'the sense', pattern: /^((objective[ _]?)?sense\W*max\w*|maximi[sz](e|ation))\W*$/i },
] as const;

export type Meaning = (typeof MEANINGS)[number]['kind'];

export interface Comment {
  readonly line: number;
  /** From after its mark to the end of the line. */
  readonly bytes: Uint8Array;
}

export interface Statement extends Comment {
  readonly kind: Meaning;
  /** Its opening, trimmed. */
  readonly text: string;
}

/** `marks` are the characters that open a comment. */
export function* commentsOf({ bytes }: ModelFile, marks: string): Generator<Comment> {
  const opens = new Uint8Array(256);
  for (const mark of marks) opens[mark.charCodeAt(0)] = TRAILING_MARKS.includes(mark) ? 2 : 1;
  if (![...marks].some((mark) => findByte(bytes, mark.charCodeAt(0)) >= 0)) return;
  const place = { at: 0, line: 1 };
  while (advanceToComment(bytes, opens, place)) {
    const found = bytes.indexOf(LF, place.at);
    const end = found < 0 ? bytes.length : found;
    yield { line: place.line, bytes: bytes.subarray(place.at + 1, end) };
    place.at = end;
  }
}

function advanceToComment(
  bytes: Uint8Array,
  opens: Uint8Array,
  place: { at: number; line: number },
): boolean {
  let opensLine = true;
  for (let { at } = place; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === LF) {
      place.line++;
      opensLine = true;
    } else if (opens[byte] > (opensLine ? 0 : 1)) {
      place.at = at;
      return true;
    } else if (byte > SPACE) opensLine = false;
  }
  return false;
}

/** What a comment or a title says about the model's meaning, if anything. */
export function statementOf(comment: Comment): Statement | undefined {
  const opening = comment.bytes.subarray(0, OPENING_BYTES);
  // A spreadsheet may have padded the line with separators.
  const text = utf8(opening).replace(/^[\s#%/*]+|[\s,;*/]+$/g, '');
  for (const meaning of MEANINGS) {
    const match = meaning.pattern.exec(text);
    if (!match || ('neutral' in meaning && Number(match[1]) === meaning.neutral)) continue;
    return { ...comment, kind: meaning.kind, text };
  }
  return undefined;
}

export function unheeded({ kind, text }: Statement): string {
  const advice =
    kind === 'the sense' ? 'For an energy, add --maximize.' : 'If it does, put it into the model.';
  return `${quote(text)} may state ${kind}, which was not applied. ${advice}`;
}
