const SPACE = 1;
const DIGIT = 2;
const LETTER = 4;
const HEX = 8;
const NAME = 16;

const CLASSES = new Uint8Array(128);
for (const [flag, pattern] of [
  [SPACE, /[ \t\n\r\v\f]/],
  [DIGIT, /\d/],
  [LETTER, /[A-Za-z_]/],
  [HEX, /[\dA-Fa-f]/],
  [NAME, /[\w,.+*#?@-]/],
] as const) {
  CLASSES.forEach((flags, code) => pattern.test(String.fromCharCode(code)) && (CLASSES[code] = flags | flag));
}

const has = (code: number, flags: number): boolean => code < 128 && ((CLASSES[code] ?? 0) & flags) !== 0;

export const isSpace = (code: number): boolean => has(code, SPACE);
export const isDigit = (code: number): boolean => has(code, DIGIT);
export const isHexDigit = (code: number): boolean => has(code, HEX);
/** Starts a C identifier or a label. */
export const isWordStart = (code: number): boolean => has(code, LETTER);
export const isWordPart = (code: number): boolean => has(code, LETTER | DIGIT);
/** May stand in the name of a node or a property. */
export const isNamePart = (code: number): boolean => has(code, NAME);

/** Character codes by name. A const enum, so that the scanners' loops compare with constants. */
export const enum Char {
  Tab = 9,
  LineFeed = 10,
  Return = 13,
  Space = 32,
  Quote = 34,
  Hash = 35,
  Ampersand = 38,
  Apostrophe = 39,
  OpenParen = 40,
  CloseParen = 41,
  Star = 42,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Dot = 46,
  Slash = 47,
  Zero = 48,
  Colon = 58,
  Semicolon = 59,
  Less = 60,
  Equals = 61,
  Greater = 62,
  Question = 63,
  OpenBracket = 91,
  Backslash = 92,
  CloseBracket = 93,
  OpenBrace = 123,
  CloseBrace = 125,
}

export const isLineEnd = (code: number): boolean => code === Char.LineFeed || code === Char.Return;

export function endOfWord(text: string, offset: number): number {
  while (offset < text.length && isWordPart(text.charCodeAt(offset))) offset++;
  return offset;
}

export function endOfLine(text: string, offset: number): number {
  while (offset < text.length && !isLineEnd(text.charCodeAt(offset))) offset++;
  return offset;
}

/** The end of the comment that starts at a slash, or `offset` if none does. An open one runs to the end. */
export function endOfComment(text: string, offset: number): number {
  const second = text.charCodeAt(offset + 1);
  if (second === Char.Slash) return endOfLine(text, offset);
  if (second !== Char.Star) return offset;
  const close = text.indexOf('*/', offset + 2);
  return close < 0 ? text.length : close + 2;
}

/** The offset of the next character that is neither white space nor in a comment. */
export function skipBlanks(text: string, offset: number): number {
  while (offset < text.length) {
    const code = text.charCodeAt(offset);
    const end = isSpace(code) ? offset + 1 : code === Char.Slash ? endOfComment(text, offset) : offset;
    if (end === offset) break;
    offset = end;
  }
  return offset;
}
