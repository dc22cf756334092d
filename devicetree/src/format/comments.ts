import { columnAfter, indentTo, spaceFromTo } from './columns';
import { isCode, isTrailingComment, type Piece } from './pieces';

const STARRED = /^[ \t]*\*(?:[ \t/]|$)/;

/** The text of a comment that now starts at `column`. Its lines move together, and a margin of stars is made straight. */
export function movedComment({ text, column: oldColumn }: Piece, column: number): string {
  if (!/[\r\n]/.test(text) || /\\\s*[\r\n]/.test(text)) return text;
  // Line ends are at the odd indexes.
  const parts = text.split(/(\r\n?|\n)/);
  const hasMargin = parts.every((line, index) => index === 0 || index % 2 === 1 || STARRED.test(line));
  const moved = parts.map((line, index) => {
    if (index % 2 === 1) return line;
    const content = line.slice(0, endOfContent(line));
    const indent = /^[ \t]*/.exec(content)?.[0] ?? '';
    if (index === 0 || content === '' || (!hasMargin && column === oldColumn)) return content;
    return (
      indentTo(hasMargin ? column + 1 : columnAfter(0, indent) + column - oldColumn) + content.slice(indent.length)
    );
  });
  return moved.join('');
}

function endOfContent(line: string): number {
  let end = line.length;
  while (line[end - 1] === ' ' || line[end - 1] === '\t') end--;
  return end;
}

/** For trailing comments that were in one column until their lines moved apart: the space that restores it. */
export function realignedComments(
  pieces: readonly Piece[],
  positionOf: (piece: Piece) => { column: number; text: string },
): Map<Piece, string> {
  const spaces = new Map<Piece, string>();
  const codeEnd = ({ previous }: Piece): number =>
    previous ? columnAfter(positionOf(previous).column, previous.text) : 0;
  for (const run of commentColumns(pieces)) {
    const isDeliberate = run.some(({ gap }) => gap !== '' && gap !== ' ');
    if (!isDeliberate || new Set(run.map((comment) => positionOf(comment).column)).size === 1) continue;
    const withTabs = run.some(({ gap }) => gap.includes('\t'));
    const widest = run.reduce((end, comment) => Math.max(end, codeEnd(comment)), 0);
    const nearest = columnAfter(widest, withTabs ? '\t' : ' ');
    const column = run[0].column > widest ? run[0].column : nearest;
    for (const comment of run) spaces.set(comment, spaceFromTo(codeEnd(comment), column, withTabs));
  }
  return spaces;
}

/** Runs of lines that end in comments at one column. */
function commentColumns(pieces: readonly Piece[]): [Piece, ...Piece[]][] {
  const runs: [Piece, ...Piece[]][] = [];
  let linesSince = 0;
  for (const piece of pieces) {
    linesSince += piece.breaks;
    const { previous, place } = piece;
    if (!isTrailingComment(piece) || piece.isPinned || place.parenthesis || !previous || !isCode(previous)) continue;
    // The rows below may be aligned with such a comment.
    if (previous === (place.list ?? place.value)) continue;
    const run = runs.at(-1);
    if (run && linesSince === 1 && run[0].column === piece.column) run.push(piece);
    else runs.push([piece]);
    linesSince = 0;
  }
  return runs;
}
