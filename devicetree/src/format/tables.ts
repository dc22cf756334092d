// Tells columns that were aligned on purpose from stray spaces.
import { isCode, type Piece } from './pieces';

/** The lines of a property's value, without comments and the insides of parentheses. */
export type Rows = Piece[][];

export function multiLineValues(pieces: readonly Piece[]): Rows[] {
  const values = new Map<Piece, Rows>();
  let startsRow = false;
  for (const piece of pieces) {
    const { value, parenthesis } = piece.place;
    startsRow ||= piece.breaks > 0 && piece.kind !== ';';
    if (!value || parenthesis || !isCode(piece) || piece.kind === ';') continue;
    const rows = values.get(value) ?? [];
    values.set(value, rows);
    if (startsRow || rows.length === 0) rows.push([]);
    rows.at(-1)?.push(piece);
    startsRow = false;
  }
  return [...values.values()].filter((rows) => rows.length > 1);
}

const NUMBER = /^(?:\d\w{0,19}|"-?\d{1,19}")$/;
const WIDEST_OVERHANG = 3;

/** If the numbers that start the rows are aligned on their right: which piece of each row is shifted, and how far. */
export function paddingOf(rows: Rows): [Piece, number][] {
  const numbers = rows.flatMap((row) => row.find(({ kind }) => !'<>,'.includes(kind)) ?? []);
  const [first] = numbers;
  const endOf = ({ column, text }: Piece): number => column + text.length;
  if (!first || numbers.some((number) => !NUMBER.test(number.text) || endOf(number) !== endOf(first))) return [];

  if (rows.some((row) => row.some(({ isPinned }) => isPinned))) return [];

  const startsRow = (piece: Piece): boolean =>
    piece.breaks > 0 || piece.previous === (piece.place.list ?? piece.place.value);
  const brackets = numbers.flatMap(({ previous, breaks }) => (previous?.kind === '<' && breaks === 0 ? previous : []));
  const hasOwnLists = brackets.length === numbers.length && brackets.every(startsRow);
  if (!hasOwnLists && !numbers.every((number) => number.place.list === first.place.list && startsRow(number)))
    return [];

  const shiftsBrackets = hasOwnLists && numbers.every(({ gap }) => gap === '');
  const shifted = shiftsBrackets ? brackets : numbers;
  const widest = numbers.reduce((width, { text }) => Math.max(width, text.length), 0);
  // A first row that is not padded stays so, and longer numbers hang over to its left.
  const isFlush = shifted[0]?.breaks === 0 && (shifted[0].previous?.kind === '=' || (!hasOwnLists && first.gap === ''));
  const width = isFlush ? first.text.length : widest;
  if (widest - width > WIDEST_OVERHANG) return [];
  return shifted.map((piece, row) => [piece, width - (numbers[row]?.text.length ?? 0)]);
}

/** The pieces of a value that have more than the usual space before them, where a table would. */
export function spreadPieces(rows: Rows): Piece[] {
  return rows.flat().filter(({ kind, gap, breaks, previous }) => {
    if (breaks > 0 || gap === '' || gap === ' ' || !previous || !isCode(previous)) return false;
    return !['>', ']', ','].includes(kind) && !['=', '<', '['].includes(previous.kind);
  });
}

/** Whether enough of the spread pieces start or end where a piece of a neighbouring row does. */
export function isTable(rows: Rows, spread: ReadonlySet<Piece>, columnOf: (piece: Piece) => number): boolean {
  // Rows under a `<` that ends its line are a pin table, and often align with the tables of other nodes only.
  if (rows[0]?.at(-1)?.kind === '<') return true;
  const edgesOf = (piece: Piece): number[] => [columnOf(piece), -columnOf(piece) - piece.text.length];
  const edges = rows.map((row) => new Set(row.flatMap(edgesOf)));
  let votes = 0;
  rows.forEach((row, index) => {
    const neighbours = [-2, -1, 1, 2].map((distance) => edges[index + distance]);
    for (const piece of row.filter((cell) => spread.has(cell))) {
      votes += edgesOf(piece).some((edge) => neighbours.some((other) => other?.has(edge))) ? 1 : -1;
    }
  });
  return votes >= 0;
}
