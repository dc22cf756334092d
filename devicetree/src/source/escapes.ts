import type { ByteString } from './encoding';

const NAMED: Partial<Record<string, string>> = { a: '\x07', b: '\b', t: '\t', n: '\n', v: '\v', f: '\f', r: '\r' };

/** The bytes between a literal's quotes, with escapes carried out. Nothing if a `\x` has no digit. */
export function unescapeBytes(written: ByteString): ByteString | undefined {
  if (!written.includes('\\')) return written;
  let valid = true;
  const bytes = written.replace(/\\([0-7]{1,3}|x[\da-fA-F]{0,2}|[^])/g, (_, escape: string) => {
    if (escape === 'x') valid = false;
    if (escape.startsWith('x')) return String.fromCharCode(parseInt(escape.slice(1), 16));
    return /^[0-7]/.test(escape) ? String.fromCharCode(parseInt(escape, 8) & 0xff) : (NAMED[escape] ?? escape);
  });
  return valid ? bytes : undefined;
}

/** A string literal that compiles to these bytes. */
export function quoteBytes(bytes: ByteString): string {
  const escaped = bytes.replace(/["\\]|[^ -~]/g, (byte) => {
    const name = Object.keys(NAMED).find((key) => NAMED[key] === byte);
    return `\\${name ?? ('"\\'.includes(byte) ? byte : `x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`)}`;
  });
  return `"${escaped}"`;
}
