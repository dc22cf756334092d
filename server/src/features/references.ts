import { ErrorCodes, ResponseError, type Location, type Range, type WorkspaceEdit } from 'vscode-languageserver';
import {
  filesOf,
  forEachBlock,
  labelOf,
  locate,
  referencesIn,
  skeletonOf,
  spellingOf,
} from '../../../devicetree/src/index';
import type {
  Board,
  FileRange,
  Label,
  NodeSyntax,
  Reference,
  SourceFile,
  TreeNode,
  Unit,
} from '../../../devicetree/src/index';
import { rangeOf } from '../uris';
import { covers, type View } from '../view';

const keyOf = ({ file, start }: FileRange): string => `${file.path} ${start}`;
const distinct = (ranges: FileRange[]): FileRange[] => [
  ...new Map(ranges.map((range) => [keyOf(range), range])).values(),
];

/** Every label and every reference of a board, overridden ones too. */
function mentionsIn({ syntax }: Unit): { labels: Label[]; references: Reference[] } {
  const labels: Label[] = [];
  const references = syntax.statements.flatMap((statement) => statement.reference ?? []);
  forEachBlock(syntax.statements, (block: NodeSyntax) => {
    labels.push(...block.labels);
    for (const member of block.properties) {
      if (member.kind !== 'property') continue;
      labels.push(...member.labels, ...member.valueLabels);
      for (const reference of referencesIn(member.parts)) references.push(reference);
    }
  });
  return { labels, references };
}

function matchesIn(
  file: SourceFile,
  pattern: RegExp,
  { start, end } = { start: 0, end: file.text.length },
): FileRange[] {
  return [...skeletonOf(file).slice(start, end).matchAll(pattern)].map(({ 0: found, index }) => ({
    file,
    start: start + index,
    end: start + index + found.length,
  }));
}

interface Occurrences {
  definitions: Label[];
  uses: Label[];
  /** In text that `#if` switches off, where there is only the spelling to go by. */
  inactive: FileRange[];
}

function occurrencesIn(board: Board, name: string): Occurrences {
  const mentions = board.units.map(mentionsIn);
  const pattern = new RegExp(`(?<=(?<!&)&\\{?)${name}\\b|(?<![\\w,.+#@&-])${name}(?=:)`, 'g');
  return {
    definitions: mentions.flatMap(({ labels }) => labels.filter((label) => label.name === name)),
    uses: mentions.flatMap(({ references }) =>
      references.flatMap((reference) => labelOf(reference) ?? []).filter((label) => label.name === name),
    ),
    inactive: board.units.flatMap((unit) => unit.inactive.flatMap((range) => matchesIn(range.file, pattern, range))),
  };
}

/**
 * Visits the view's board, and every other board that reads a file which `visit` returns. A label in a shared file
 * belongs to all of them.
 */
function forEachBoardSharing({ board, workspace }: View, visit: (board: Board) => SourceFile[]): void {
  const paths = new Set(visit(board).map(({ path }) => path));
  const visited = new Set([board.units.map(({ source }) => source.main.path).join()]);
  for (const path of paths) {
    for (const context of workspace.contexts.readersOf(path)) {
      const key = [context.board, ...(context.overlays ?? [])].join();
      const other = visited.has(key) ? undefined : workspace.compileOnce(context);
      visited.add(key);
      if (other && filesOf(other).some((file) => file.path === path))
        for (const file of visit(other)) paths.add(file.path);
    }
  }
}

function labelAt(view: View, offset: number): Label | undefined {
  const place = view.placeAt(offset);
  const label = place?.label ?? (place?.reference && labelOf(place.reference));
  return label && place && (place.label ?? !covers({ start: label.end, end: Infinity }, place.offset))
    ? label
    : undefined;
}

const written = (label: Label): FileRange => spellingOf(label) ?? locate(label);

export function references(view: View, offset: number, withDefinitions: boolean): Location[] {
  const macro = view.macroAt(offset)?.macro;
  const label = labelAt(view, offset);
  const place = view.placeAt(offset);
  const node = place?.reference ? view.target(place.reference) : place?.inHeading ? place.node : undefined;
  let ranges: FileRange[] = [];
  if (macro) {
    const all = filesOf(view.board).flatMap((file) => matchesIn(file, new RegExp(`\\b${macro.name}\\b`, 'g')));
    ranges = all.filter((range) => withDefinitions || keyOf(range) !== keyOf(macro.nameRange));
  } else if (label) ranges = labelReferences(view, label.name, withDefinitions);
  else if (node) ranges = nodeReferences(view, node, withDefinitions);
  return distinct(ranges).map((range) => view.workspace.uris.locationOf(range));
}

function labelReferences(view: View, name: string, withDefinitions: boolean): FileRange[] {
  const ranges: FileRange[] = [];
  forEachBoardSharing(view, (board) => {
    const { definitions, uses } = occurrencesIn(board, name);
    ranges.push(...(withDefinitions ? definitions : []).map(written), ...uses.map(written));
    return board === view.board ? definitions.map((label) => written(label).file) : [];
  });
  return ranges;
}

/** Whichever label or path they go by. */
function nodeReferences(view: View, node: TreeNode, withDefinitions: boolean): FileRange[] {
  const uses = view.board.units
    .flatMap((unit) => mentionsIn(unit).references)
    .filter((reference) => view.target(reference) === node);
  return [...(withDefinitions ? [node.nameSpan] : []), ...uses].map(locate);
}

function refuse(message: string): never {
  throw new ResponseError(ErrorCodes.InvalidRequest, message);
}

export function prepareRename(view: View, offset: number): { range: Range; placeholder: string } {
  const label = labelAt(view, offset) ?? refuse('Only labels can be renamed.');
  const range = spellingOf(label);
  if (range?.file !== view.file || offset < range.start || offset > range.end)
    refuse('A macro makes this label, so it cannot be renamed here.');
  return { range: rangeOf(range), placeholder: label.name };
}

/** Renames a label in every board that shares it, so that none is left broken. */
export function rename(view: View, offset: number, newName: string): WorkspaceEdit {
  const { placeholder: name } = prepareRename(view, offset);
  if (!/^[A-Za-z_]\w*$/.test(newName))
    refuse('A label has only letters, digits and "_", and does not start with a digit.');
  const ranges: FileRange[] = [];
  forEachBoardSharing(view, (board) => {
    const { definitions, uses, inactive } = occurrencesIn(board, name);
    const where = board === view.board ? '' : ` in ${board.path}`;
    if (newName !== name && occurrencesIn(board, newName).definitions.length > 0)
      refuse(`The label ${newName} is already in use${where}.`);
    if (board.units.some(({ macros }) => macros.has(newName))) refuse(`${newName} is a macro${where}.`);
    const spelled = [...definitions, ...uses].map((label) => {
      const { file, start } = locate(label);
      return (
        spellingOf(label) ??
        refuse(
          `A macro puts this label together at ${file.path}:${file.positionAt(start).line + 1}, so it cannot be renamed.`,
        )
      );
    });
    ranges.push(...spelled, ...inactive);
    return [...spelled, ...inactive].map(({ file }) => file);
  });
  return view.workspace.uris.workspaceEdit(distinct(ranges).map((range) => ({ range, newText: newName })));
}
