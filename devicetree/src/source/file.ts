import { lastAtMost } from '../numbers';
import type { Encoding } from './encoding';

/** Counted from 0, in UTF-16 units. */
export interface Position {
  line: number;
  character: number;
}

/** Offsets into a file's text. */
export interface FileRange {
  file: SourceFile;
  start: number;
  end: number;
}

const LINE_SPLICE = /\\[ \t]*\r?\n/g;

/** One content of a file. It never changes, so whatever is derived from it can be kept as long as it lives. */
export class SourceFile {
  /** The text with backslash-newline pairs taken out, which is what the preprocessor reads. */
  readonly spliced: string;
  private readonly splices: { splicedOffset: number; offset: number }[] = [];
  private cachedLineStarts: number[] | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
    readonly encoding: Encoding = 'utf8',
  ) {
    let removed = 0;
    this.spliced = text.replace(LINE_SPLICE, (splice: string, at: number) => {
      this.splices.push({ splicedOffset: at - removed, offset: at + splice.length });
      removed += splice.length;
      return '';
    });
  }

  /** Turns offsets into `spliced` into a range of `text`. */
  rangeOfSpliced(start: number, end: number): FileRange {
    const from = this.fromSpliced(start);
    return { file: this, start: from, end: end > start ? this.fromSpliced(end - 1) + 1 : from };
  }

  toSpliced(offset: number): number {
    const index = lastAtMost(this.splices.length, (at) => this.splices[at]?.offset, offset);
    const splice = this.splices[index];
    const spliced = splice ? splice.splicedOffset + offset - splice.offset : offset;
    return Math.min(spliced, this.splices[index + 1]?.splicedOffset ?? Infinity);
  }

  positionAt(offset: number): Position {
    const starts = this.lineStarts;
    const line = lastAtMost(starts.length, (index) => starts[index], offset);
    return { line, character: offset - (starts[line] ?? 0) };
  }

  offsetAt({ line, character }: Position): number {
    const start = this.lineStarts[line];
    return start === undefined ? this.text.length : start + Math.min(character, this.lineText(line).length);
  }

  /** Without its line ending. */
  lineText(line: number): string {
    const start = this.lineStarts[line] ?? this.text.length;
    return this.text.slice(start, this.lineStarts[line + 1]).replace(/\r?\n$|\r$/, '');
  }

  /** The line ending that edits to this file should use. */
  get newline(): string {
    return this.text.includes('\r\n') ? '\r\n' : '\n';
  }

  private fromSpliced(offset: number): number {
    const splice = this.splices[lastAtMost(this.splices.length, (at) => this.splices[at]?.splicedOffset, offset)];
    return splice ? splice.offset + offset - splice.splicedOffset : offset;
  }

  private get lineStarts(): number[] {
    if (!this.cachedLineStarts) {
      this.cachedLineStarts = [0];
      for (const lineEnd = /\r\n?|\n/g; lineEnd.test(this.text);) this.cachedLineStarts.push(lineEnd.lastIndex);
    }
    return this.cachedLineStarts;
  }
}

export function textOf({ file, start, end }: FileRange): string {
  return file.text.slice(start, end);
}
