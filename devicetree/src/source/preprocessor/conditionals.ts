import type { FileRange } from '../file';
import type { FileReader } from './file-reader';
import { PreprocessorError } from './macro';
import type { Directive } from './scan';

export const isConditional = ({ name }: Directive): boolean => /^(if|el|endif)/.test(name);

/** Carries out one directive of the `#if` family. Returns the text that it switches off, if any. */
export function followConditional(
  directive: Directive,
  reader: FileReader,
  holds: () => boolean,
): FileRange | undefined {
  const { name } = directive;
  if (name.startsWith('if')) reader.conditionals.push({ opening: directive, taken: false, sawElse: false });
  const conditional = reader.conditionals.at(-1);
  if (!conditional) throw new PreprocessorError(`This #${name} has no #if before it.`);
  if (name === 'endif') {
    reader.conditionals.pop();
    return undefined;
  }
  if (conditional.sawElse) throw new PreprocessorError(`This #${name} comes after the #else of its #if.`);
  conditional.sawElse = name === 'else';
  if (conditional.taken || (name !== 'else' && !holds())) return reader.skipBranch();
  conditional.taken = true;
  return undefined;
}
