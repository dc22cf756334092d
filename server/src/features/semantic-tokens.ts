import type { SemanticTokens, SemanticTokensLegend } from 'vscode-languageserver';
import {
  labelOf,
  nameSpan,
  referencesIn,
  skeletonOf,
  spellingOf,
  type Reference,
  type Span,
} from '../../../devicetree/src/index';
import type { View } from '../view';

// Labels are types and nodes are classes, which package.json colours as the grammar does.
const TYPES = ['macro', 'type', 'class', 'property', 'comment'] as const;
const DECLARATION = 1;

export const TOKEN_LEGEND: SemanticTokensLegend = { tokenTypes: [...TYPES], tokenModifiers: ['declaration'] };

interface Token {
  start: number;
  end: number;
  type: (typeof TYPES)[number];
  modifiers?: number;
}

/** Macros, labels, nodes and properties. Text that `#if` switches off is dimmed like a comment. */
export function semanticTokens(view: View): SemanticTokens {
  const { file } = view;
  // Where tokens overlap, the earlier kind wins.
  const tokens = [...inactiveLines(view), ...macroTokens(view), ...syntaxTokens(view)].sort(
    (a, b) => a.start - b.start,
  );
  const data: number[] = [];
  let [previous, covered] = [{ line: 0, character: 0 }, 0];
  for (const { start, end, type, modifiers = 0 } of tokens) {
    const position = file.positionAt(start);
    if (start < covered || end <= start || file.positionAt(end).line !== position.line) continue;
    const column = position.character - (position.line === previous.line ? previous.character : 0);
    data.push(position.line - previous.line, column, end - start, TYPES.indexOf(type), modifiers);
    [previous, covered] = [position, end];
  }
  return { data };
}

function inactiveLines({ unit, file }: View): Token[] {
  return unit.inactive
    .filter((range) => range.file === file)
    .flatMap(({ start, end }) =>
      [...file.text.slice(start, end).matchAll(/\S.*/g)].map(({ 0: line, index }) => ({
        start: start + index,
        end: start + index + line.length,
        type: 'comment' as const,
      })),
    );
}

function macroTokens(view: View): Token[] {
  const macros = view.macrosAt(view.file.text.length);
  const skeleton = skeletonOf(view.file);
  return [...skeleton.matchAll(/\b[A-Za-z_]\w*/g)].flatMap(({ 0: word, index }) => {
    const macro = macros.get(word);
    const end = index + word.length;
    const isCalled = macro && (!macro.parameters || /^\s*\(/.test(skeleton.slice(end, end + 80)));
    const isDefinition = macro?.file === view.file && macro.nameRange.start === index;
    return isCalled ? [{ start: index, end, type: 'macro' as const, modifiers: isDefinition ? DECLARATION : 0 }] : [];
  });
}

function syntaxTokens(view: View): Token[] {
  const tokens: Token[] = [];
  const add = (span: Span | undefined, type: Token['type'], modifiers = 0): void => {
    const range = span && spellingOf(span);
    if (range?.file === view.file) tokens.push({ start: range.start, end: range.end, type, modifiers });
  };
  const addReference = (reference: Reference | undefined): void => add(reference && labelOf(reference), 'type');
  for (const statement of view.unit.syntax.statements) addReference(statement.reference);
  view.forEachBlockHere((block) => {
    for (const label of block.labels) add(label, 'type', DECLARATION);
    if (!block.reference && block.name !== '/') add(nameSpan(block), 'class');
    for (const member of block.properties) {
      add(nameSpan(member), 'property');
      if (member.kind !== 'property') continue;
      for (const label of [...member.labels, ...member.valueLabels]) add(label, 'type', DECLARATION);
      referencesIn(member.parts).forEach(addReference);
    }
  });
  return tokens;
}
