// Decides where lines end. Inside a statement, that stays the author's choice.
import { isCode, type Piece } from './pieces';

const ONE_BLANK_LINE = 2;
const FEWEST_ROWS_OF_NODES = 3;

/** How many line ends come before each piece, counted as in `Piece.breaks`. */
export function lineBreaksOf(pieces: readonly Piece[]): (piece: Piece) => number {
  const inRows = rowsOfNodes(pieces);
  const breaks = new Map<Piece, number>();
  const breaksBefore = (piece: Piece): number => breaks.get(piece) ?? piece.breaks;
  let lastCode: Piece | undefined;
  for (const piece of pieces) {
    const wanted = inRows.has(piece) && piece.breaks === 0 ? 0 : wantedBreaks(piece, lastCode);
    if (wanted !== piece.breaks && !piece.isPinned) breaks.set(piece, wanted);
    if (isCode(piece)) lastCode = piece;
  }

  // The comments above a statement belong to it, so the blank line goes above them.
  const setApart = (semicolon: Piece): void => {
    let first: Piece | undefined;
    for (let piece = semicolon.next; piece; piece = piece.next) {
      if (breaksBefore(piece) >= ONE_BLANK_LINE || ['directive', 'end', '}'].includes(piece.kind)) return;
      if (breaksBefore(piece) > 0) first ??= piece;
      if (isCode(piece)) break;
    }
    if (first && !first.isPinned) breaks.set(first, ONE_BLANK_LINE);
  };
  let semicolon: Piece | undefined;
  for (const piece of pieces) {
    if (piece.place.parenthesis) continue;
    const spansLines = (brace: Piece): boolean =>
      !inRows.has(brace) && (brace.next?.kind !== '}' || brace.next.breaks > 0);
    if (piece.kind === '{' && semicolon && spansLines(piece)) setApart(semicolon);
    if (piece.kind === '}' && piece.next?.kind === ';' && breaksBefore(piece) > 0) setApart(piece.next);
    if (piece.kind === ';') semicolon = piece;
    else if (piece.kind === '{' || piece.kind === '}') semicolon = undefined;
  }
  return breaksBefore;
}

function wantedBreaks(piece: Piece, lastCode: Piece | undefined): number {
  const { kind, previous, place } = piece;
  if (!previous || kind === 'end') return 1;
  if (place.parenthesis) return piece.breaks;
  const kept = Math.min(piece.breaks, ONE_BLANK_LINE);
  if (!isCode(piece)) return kept;
  if (kind === '}') return previous.kind === '{' ? Math.min(kept, 1) : 1;
  if (kind === ';' || kind === '{' || kind === '=') {
    const continuesStatement = isCode(previous) && previous.kind !== ';' && previous.kind !== '{';
    return continuesStatement ? 0 : kept;
  }
  return lastCode && endsLine(lastCode) ? Math.max(kept, previous === lastCode || !startsLine(previous) ? 1 : 0) : kept;
}

function endsLine({ kind, place }: Piece): boolean {
  return kind === ';' || kind === '{' || (kind === 'string' && !place.value);
}

/** Whether the line that this comment is on has no code before it. */
function startsLine(comment: Piece): boolean {
  let piece = comment;
  while (piece.breaks === 0 && piece.previous && !isCode(piece.previous)) piece = piece.previous;
  return piece.breaks > 0;
}

/** The pieces of nodes that are written as a table: one node a line, on several lines running. */
function rowsOfNodes(pieces: readonly Piece[]): Set<Piece> {
  const lines: Piece[][] = [];
  for (const piece of pieces) {
    if (piece.breaks >= ONE_BLANK_LINE) lines.push([]);
    if (piece.breaks > 0) lines.push([]);
    if (isCode(piece)) lines.at(-1)?.push(piece);
  }
  const result = new Set<Piece>();
  let run: Piece[][] = [];
  for (const line of [...lines, []]) {
    if (isWholeNode(line)) run.push(line);
    else if (run.length > 0) {
      if (run.length >= FEWEST_ROWS_OF_NODES) for (const piece of run.flat()) result.add(piece);
      run = [];
    }
  }
  return result;
}

function isWholeNode(line: readonly Piece[]): boolean {
  const brace = line.at(-2)?.kind === '}' && line.at(-1)?.kind === ';' && line.at(-2)?.place.node?.brace;
  if (!brace || brace === line[0] || line.at(-1)?.place.parenthesis) return false;
  return line.find(({ kind }) => kind === '{' || kind === '}' || kind === ';') === brace;
}
