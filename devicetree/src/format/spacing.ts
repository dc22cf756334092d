// The space between two pieces on one line.
import { isNamePart } from '../source/characters';
import { isCode, type Piece } from './pieces';

/**
 * A space comes or goes only beside punctuation that ends a token whatever the macros are. Elsewhere it could split or
 * join a name, as in `pin@PORT(a)`, and inside parentheses it could show in a stringified argument.
 */
export function spaceBetween(left: Piece, right: Piece): string {
  const { gap, place } = right;
  if (place.parenthesis) return gap;
  if (right.kind === 'comment' && gap === '' && [';', ',', '{'].includes(left.kind)) return ' ';
  if (!isCode(left) || !isCode(right)) return gap;
  if (right.kind === ';' || right.kind === '>' || right.kind === ']') return '';
  if (left.kind === '<' || left.kind === '[') return '';
  if (left.kind === '{' && right.kind === '}') return gap && ' ';
  if (right.kind === ',' && place.value && !place.list) return '';
  if (left.kind === ',' && place.value && !place.list && !mayBeInName(left, right)) return ' ';
  if (left.kind === 'keyword' && right.kind !== '(') return ' ';
  if (['=', ':', '{', ';'].includes(left.kind) || ['=', '{', '<', '['].includes(right.kind)) return ' ';
  const isPinSetting = place.list && gap.includes('\t') && /^[A-Z]/.test(left.text) && right.text.startsWith('0x');
  return isPinSetting ? gap : gap && ' ';
}

/** As in `VENDOR(x),name`, after a macro that has ended the value. */
function mayBeInName(comma: Piece, right: Piece): boolean {
  return comma.gap === '' && comma.previous?.kind === ')' && isNamePart(right.text.charCodeAt(0));
}
