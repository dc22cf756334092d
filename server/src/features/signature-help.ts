import type { SignatureHelp, SignatureInformation } from 'vscode-languageserver';
import { familyOf, layoutOf, referenceTo, type CellLayout } from '../../../devicetree/src/index';
import { bullets, codeBlock, escape, markdown } from '../markdown';
import type { View } from '../view';
import { providerWords, type EntryShape } from './entry-shapes';
import { openEntry, typingAt } from './typing';

export const SIGNATURE_TRIGGERS = [' ', '<', '(', ','];

/** The cells of the entry that is being typed, and the parameters of an open macro call. */
export function signatureHelp(view: View, offset: number): SignatureHelp | undefined {
  const typing = typingAt(view, offset);
  const entry = typing && openEntry(view, typing);
  const macro = typing?.call && view.macrosAt(offset).get(typing.call.name);
  const signatures: SignatureInformation[] = [];
  if (entry) signatures.push(entrySignature(view, entry.shape, entry.index, typing.property !== 'interrupts'));
  if (macro?.parameters && typing?.call) {
    const parameters = macro.signature
      .slice(macro.name.length + 1, -1)
      .split(', ')
      .map((label) => ({ label }));
    const active = Math.min(typing.call.argument, parameters.length - 1);
    signatures.push({
      ...signature(`${macro.name}(`, parameters, ', ', ')', active),
      documentation: markdown(codeBlock([String(macro)])),
    });
  }
  return signatures[0] && { signatures, activeSignature: 0, activeParameter: signatures[0].activeParameter };
}

function signature(
  opening: string,
  parameters: { label: string; documentation?: string }[],
  separator: string,
  closing: string,
  activeParameter: number,
): SignatureInformation {
  let end = opening.length - separator.length;
  return {
    label: opening + parameters.map(({ label }) => label).join(separator) + closing,
    activeParameter,
    parameters: parameters.map(({ label, documentation }) => {
      const start = end + separator.length;
      end = start + label.length;
      return { label: [start, end], documentation: documentation ? markdown(documentation) : undefined };
    }),
  };
}

function describeLayout(layout: CellLayout): string {
  return bullets(
    Object.entries(layout).map(([name, { lsb, width, summary, rule }]) => {
      const bits = width === 32 ? '' : width === 1 ? `, bit ${lsb}` : `, bits ${lsb + width - 1}:${lsb}`;
      return `**${escape(name)}**${bits}: ${escape(summary)}${rule ? ` (${escape(rule)})` : ''}`;
    }),
  );
}

function entrySignature(view: View, shape: EntryShape, index: number, hasPhandle: boolean): SignatureInformation {
  const { provider } = shape;
  const controller = provider?.cellsName === '#dma-cells' ? provider.node : undefined;
  const layouts = controller && layoutOf(controller);
  const parameters = shape.cells.map(({ name }, at) => {
    const layout = layouts?.[at];
    return layout
      ? { label: Object.keys(layout).join('|'), documentation: describeLayout(layout) }
      : { label: name ?? `cell${at + 1}` };
  });
  const family = controller && familyOf(controller);
  const about = family ? escape(family.name) : providerWords(view, shape);
  const opening = provider && hasPhandle ? `<${referenceTo(provider.node)} ` : '<';
  return { ...signature(opening, parameters, ' ', '>', index), documentation: about ? markdown(about) : undefined };
}
