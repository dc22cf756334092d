import { isAbsolute, relative } from 'node:path';

/** Shows control characters instead of letting a file's text steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** Each stays one line, so that a string from a file cannot pass for another message. */
export function printableLines(lines: readonly string[]): string {
  return lines.map((line) => `${printable(line).replaceAll('\n', '\\n')}\n`).join('');
}

export function complain(message: string): void {
  process.stderr.write(`twiscope: ${printable(message)}\n`);
}

/** Relative to the working directory, unless it lies outside. */
export function shownPath(path: string): string {
  const shown = isAbsolute(path) ? relative(process.cwd(), path) : path;
  return shown.startsWith('..') || isAbsolute(shown) ? path : shown;
}
