import {
  expandText,
  hex,
  locate,
  skeletonOf,
  textOf,
  type Cell,
  type FileRange,
  type Macro,
} from '../../../../devicetree/src/index';
import { code, codeBlock, link, paragraphs } from '../../markdown';
import type { View } from '../../view';

export function describeNumber(value: number | bigint): string {
  const wide = BigInt(value);
  const signed = BigInt.asIntN(wide >> 32n ? 64 : 32, wide);
  const asNegative = signed < 0n && signed > -0x10000n ? `, or ${signed}` : '';
  return wide < 10n ? code(String(wide)) : `${code(hex(wide))} = ${wide}${asNegative}`;
}

/** Nothing for a cell that is all one macro call, whose value is told with the macro. */
export function describeCell(cell: Cell, macroName?: FileRange): string | undefined {
  if (macroName && locate(cell).start === macroName.start) return undefined;
  return `${macroName ? 'The whole cell' : 'Value'}: ${describeNumber(cell.wide ?? cell.value)}`;
}

/** The name with the arguments that follow it, if any do. */
function callAt({ file, start, end }: FileRange): FileRange | undefined {
  const skeleton = skeletonOf(file);
  let position = end + (/^\s*/.exec(skeleton.slice(end, end + 200))?.[0].length ?? 0);
  if (skeleton[position] !== '(') return undefined;
  for (let depth = 0; position < skeleton.length; position++) {
    depth += skeleton[position] === '(' ? 1 : skeleton[position] === ')' ? -1 : 0;
    if (depth === 0) return { file, start, end: position + 1 };
  }
  return undefined;
}

export function describeMacro(view: View, macro: Macro, name: FileRange): string {
  const isDefinition = macro.file === name.file && macro.nameRange.start === name.start;
  const call = !macro.parameters ? name : isDefinition ? undefined : callAt(name);
  const result = call && expandText(textOf(call), view.macrosAt(name.start).set(macro.name, macro));
  const isNew = result && result.expansion !== '' && !String(macro).endsWith(result.expansion);
  const origin = macro.file.path.startsWith('<')
    ? 'Defined by a setting or an option.'
    : `Defined at ${link(view.workspace.uris, macro.nameRange)}.`;
  return paragraphs(
    codeBlock([String(macro)]),
    result?.value !== undefined
      ? `Value: ${describeNumber(result.value)}`
      : isNew && `Expands to:\n${codeBlock(result.expansion.split(/(?<=[;{]) /))}`,
    !isDefinition && origin,
  );
}
