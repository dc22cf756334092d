import { Char, isLineEnd } from '../source/characters';

export const TAB = 8;
/** Without a limit, deep nesting would make the output quadratic in the input. */
const WIDEST_INDENT = 40 * TAB;

/** The column that `text` ends at when it starts at `column`. */
export function columnAfter(column: number, text: string): number {
  for (let offset = 0; offset < text.length; offset++) {
    const code = text.charCodeAt(offset);
    column = isLineEnd(code) ? 0 : code === Char.Tab ? column + TAB - (column % TAB) : column + 1;
  }
  return column;
}

/** Tabs as far as they go, then spaces. */
export function indentTo(column: number): string {
  const width = Math.max(0, Math.min(column, WIDEST_INDENT));
  return '\t'.repeat(Math.floor(width / TAB)) + ' '.repeat(width % TAB);
}

/** The white space that leads from one column to a later one. */
export function spaceFromTo(from: number, to: number, withTabs: boolean): string {
  const tabs = withTabs ? Math.floor(to / TAB) - Math.floor(from / TAB) : 0;
  return tabs > 0 ? '\t'.repeat(tabs) + ' '.repeat(to % TAB) : ' '.repeat(to - from);
}
