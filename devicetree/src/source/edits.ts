// Text edits for fixes and completions, made so that they look like the text around them.
import type { TextEdit } from '../findings';
import { skipBlanks } from './characters';
import { expandedText, locate, type Span } from './expanded-source';
import { textOf, type FileRange, type SourceFile } from './file';
import type { Preprocessed } from './preprocessor/preprocessor';
import { scanOf } from './preprocessor/scan';
import type { NodeSyntax } from './syntax';

/** The text to replace in order to change this and nothing else. There is none if a macro makes more than this. */
export function editableRange(span: Span): FileRange | undefined {
  const { source, start, end } = span;
  const range = locate(span);
  const isSelfContained = source.usesBetween(start, end).every((use) => use.start >= start && use.end <= end);
  const isArgument = textOf(range).replace(/\s/g, '') === expandedText(span).replace(/\s/g, '');
  return isSelfContained || isArgument ? range : undefined;
}

export function replacing(span: Span, newText: string): TextEdit | undefined {
  const range = editableRange(span);
  return range && { range, newText };
}

export function insertion(file: SourceFile, offset: number, newText: string): TextEdit {
  return { range: { file, start: offset, end: offset }, newText };
}

export function indentationAt(file: SourceFile, offset: number): string {
  return /^[ \t]*/.exec(file.lineText(file.positionAt(offset).line))?.[0] ?? '';
}

/** Takes the line too, if nothing else is on it. */
export function removing(span: Span): TextEdit | undefined {
  const range = editableRange(span);
  if (!range) return undefined;
  const { file, start, end } = range;
  const indent = indentationAt(file, start).length;
  const rest = /^[ \t]*\r?\n/.exec(file.text.slice(end, end + 200))?.[0];
  const isAlone = rest !== undefined && file.positionAt(start).character === indent;
  return { range: isAlone ? { file, start: start - indent, end: end + rest.length } : range, newText: '' };
}

/** Puts a statement on the line after another, past any comment that trails it. */
export function addingAfter(statement: Span, text: string): TextEdit | undefined {
  const range = editableRange(statement);
  if (!range) return undefined;
  const { file, start, end } = range;
  const trailer = /^[ \t]*(\/\*.*?\*\/[ \t]*|\/\/.*)?(?=\r?\n)/.exec(file.text.slice(end, end + 400))?.[0];
  if (trailer === undefined) return insertion(file, end, ` ${text}`);
  return insertion(file, end + trailer.length, file.newline + indentationAt(file, start) + text);
}

/** Adds a property to a block: at the end of its properties, but before `status`, which stays last. */
export function addingProperty(block: NodeSyntax, text: string): TextEdit | undefined {
  const last = block.properties.findLast(({ kind, name }) => kind === 'property' && name !== 'status');
  if (last) return addingAfter(last, text);
  const brace = editableRange({ source: block.source, start: block.bodyStart - 1, end: block.bodyStart });
  return (
    brace && insertion(brace.file, brace.end, `${brace.file.newline}${indentationAt(brace.file, brace.start)}\t${text}`)
  );
}

/** Includes a header near the top of a file, unless `macro` is defined by the time the text at `before` is read. */
export function including(
  header: string,
  macro: string,
  unit: Preprocessed,
  file: SourceFile,
  before: number,
): TextEdit[] {
  if (unit.definitions.some((definition) => definition.macro.name === macro && definition.from <= before)) return [];
  const line = `#include <${header}>`;
  const { text, newline } = file;
  const firstBlock = text.search(/^[^*\n]*\{/m);
  const leading = scanOf(file)
    .directives.map((directive) => ({ name: directive.name, ...file.rangeOfSpliced(directive.start, directive.end) }))
    .filter(({ start }) => firstBlock < 0 || start < firstBlock);
  const firstConditional = leading.find(({ name }) => name.startsWith('if'))?.start ?? Infinity;
  const includes = leading.filter(({ name, start }) => name === 'include' && start < firstConditional);
  const lastHeader = includes.findLast((range) => textOf(range).includes('<'));
  if (lastHeader) return [insertion(file, lastHeader.end, newline + line)];
  if (includes[0]) return [insertion(file, includes[0].start, line + newline)];
  const version = /^\/dts-v1\/;(\s*\/plugin\/;)?[ \t]*$/m.exec(text);
  if (version) return [insertion(file, version.index + version[0].length, newline + newline + line)];
  const { line: firstLine } = file.positionAt(skipBlanks(text, 0));
  return [insertion(file, file.offsetAt({ line: firstLine, character: 0 }), line + newline + newline)];
}
