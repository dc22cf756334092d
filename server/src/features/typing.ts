// What is being typed at the cursor. Half-typed text does not parse, so this reads the text itself.
import { commentsOf, skeletonOf, type TreeNode } from '../../../devicetree/src/index';
import type { View } from '../view';
import { entryShapeOf, type EntryShape } from './entry-shapes';

/** Inside a `< >`. */
export interface CellTyping {
  /** The finished cells since the last reference, or since the `<`. */
  before: string[];
  /** The node that the last reference of this list names. */
  provider: TreeNode | undefined;
  /** How many references the property has so far, with empty slots. */
  entriesBefore: number;
  /** The cell that the cursor is in, as far as it is typed. */
  current: string;
  /** How many parentheses are open. */
  depth: number;
}

export interface Typing {
  /** The statement up to the cursor, without comments and with strings blanked. */
  statement: string;
  /** The directive up to the cursor, if it is in one. */
  directive?: string;
  node?: TreeNode;
  /** The property whose value is being typed. */
  property?: string;
  /** Where the content of the open string begins. */
  stringStart?: number;
  cells?: CellTyping;
  /** The innermost macro call that is open, and which argument the cursor is in. */
  call?: { name: string; argument: number };
}

const LOOK_BACK = 20_000;

/** Nothing in a comment. */
export function typingAt(view: View, offset: number): Typing | undefined {
  const { file } = view;
  for (const { start, end } of commentsOf(file)) {
    if (start >= offset) break;
    if (offset < end || (offset === end && !file.text.endsWith('*/', end))) return undefined;
  }
  const directives = view.directives;
  const directive = directives.find(({ name, start, end }) => name !== '' && start <= offset && offset <= end);
  if (directive) {
    const text = file.text.slice(directive.start, offset);
    return { statement: '', directive: text, call: openCall(view, text) };
  }

  const from = Math.max(0, offset - LOOK_BACK);
  let text = skeletonOf(file).slice(from, offset);
  for (const { start, end } of directives.filter((other) => other.end > from && other.end < offset)) {
    const at = Math.max(0, start - from);
    text = text.slice(0, at) + ' '.repeat(end - from - at) + text.slice(end - from);
  }
  const boundaries = text.replace(/&\{[^\s{};]*\}?/g, (path) => '_'.repeat(path.length));
  const start = Math.max(...[';', '{', '}'].map((mark) => boundaries.lastIndexOf(mark))) + 1;
  const statement = afterUnendedValues(text.slice(start).replace(/^\s*(\/include\/\s*"·*"\s*)*/, ''));
  const node = view.nodeAround(offset - statement.length)?.node;

  const [, property, value = ''] = /^(?:\w+:\s*)*([\w,.+*#?@-]+)\s*=([^]*)/.exec(statement) ?? [];
  const inString = (statement.match(/"/g)?.length ?? 0) % 2 === 1;
  const stringStart = inString ? offset - (statement.length - statement.lastIndexOf('"') - 1) : undefined;
  return {
    statement,
    node,
    property,
    stringStart,
    cells: inString ? undefined : cellTyping(view, value),
    call: openCall(view, statement),
  };
}

/** A name on a new line after a whole value begins the next property, although the ";" is still missing. */
function afterUnendedValues(statement: string): string {
  const ends = [...statement.matchAll(/[>"\]][ \t\r]*\n\s*(?=[a-z#][\w,.+#-]*\s*(=(?!=)|$))/g)];
  const last = ends.findLast(({ index }) => statement.lastIndexOf('(', index) <= statement.lastIndexOf(')', index));
  return last ? statement.slice(last.index + last[0].length) : statement;
}

function cellTyping(view: View, value: string): CellTyping | undefined {
  let list: string[] | undefined;
  let [current, depth, entriesBefore] = ['', 0, 0];
  for (const character of value) {
    if (!list) {
      if (character === '<') list = [];
    } else if (depth === 0 && /[\s>]/.test(character)) {
      if (current.startsWith('&') || (current === '0' && list.length === 0)) entriesBefore++;
      if (current) list.push(current);
      current = '';
      if (character === '>') list = undefined;
    } else {
      // A macro's name and its arguments are one cell, even with a space between.
      if (character === '(' && depth === 0 && current === '' && takesArguments(view, list.at(-1)))
        current = list.pop() ?? '';
      depth = Math.max(0, depth + (character === '(' ? 1 : character === ')' ? -1 : 0));
      current += character;
    }
  }
  if (!list) return undefined;
  const last = list.findLastIndex((cell) => cell.startsWith('&'));
  const provider = view.tree.find(list[last]?.replace(/^&\{?|\}$/g, '') ?? '');
  return { before: list.slice(last + 1), provider, entriesBefore, current, depth };
}

const takesArguments = (view: View, name = ''): boolean => view.unit.macros.get(name)?.parameters !== undefined;

function openCall(view: View, text: string): Typing['call'] {
  const open: { name: string; argument: number }[] = [];
  for (const [mark, name = ''] of text.matchAll(/(?:\b(\w+)\s*)?\(|[),]/g)) {
    const innermost = open.at(-1);
    if (mark === ')') open.pop();
    else if (mark !== ',') open.push({ name, argument: 0 });
    else if (innermost) innermost.argument++;
  }
  // A macro whose header is not included yet is known by its capitals.
  return open.findLast(({ name }) => takesArguments(view, name) || /^[A-Z][A-Z\d_]+$/.test(name));
}

/** The entry that is being typed and the index of the cell in it, while it still wants cells. */
export function openEntry(
  view: View,
  { cells, property, node }: Typing,
): { shape: EntryShape; index: number } | undefined {
  if (!cells || !node || property === undefined || cells.current.startsWith('&')) return undefined;
  const shape = entryShapeOf(view, node, property, cells.provider);
  if (!shape) return undefined;
  // Without phandles to lead them, one entry simply follows another.
  const index = cells.provider ? cells.before.length : cells.before.length % shape.cells.length;
  return index < shape.cells.length ? { shape, index } : undefined;
}
