import type { SignatureHelp, SignatureInformation } from 'vscode-languageserver';
import { familyOf, layoutOf, referenceTo, type CellLayout, type TreeNode } from '../../../devicetree/src/index';
import { bullets, codeBlock, escape, markdown, prose } from '../markdown';
import type { View } from '../view';
import { openSpecifier, typingAt } from './typing';

export const SIGNATURE_TRIGGERS = [' ', '(', ','];

/** The cells of the specifier that is being typed, and the parameters of an open macro call. */
export function signatureHelp(view: View, offset: number): SignatureHelp | undefined {
  const typing = typingAt(view, offset);
  const specifier = typing?.property === 'dmas' ? openSpecifier(typing) : undefined;
  const macro = typing?.call && view.macrosAt(offset).get(typing.call.name);
  const signatures: SignatureInformation[] = [];
  if (specifier) signatures.push(specifierSignature(view, specifier.provider, specifier.length, specifier.index));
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

function specifierSignature(view: View, controller: TreeNode, length: number, index: number): SignatureInformation {
  const layouts = layoutOf(controller);
  const parameters = Array.from({ length: Math.min(length, 32) }, (_, at) => {
    const layout = layouts?.[at];
    return layout
      ? { label: Object.keys(layout).join('|'), documentation: describeLayout(layout) }
      : { label: `cell${at + 1}` };
  });
  const family = familyOf(controller);
  const about = family
    ? escape(family.name)
    : prose(view.bindingOf(controller)?.property('#dma-cells')?.description ?? '');
  return { ...signature(`<${referenceTo(controller)} `, parameters, ' ', '>', index), documentation: markdown(about) };
}
