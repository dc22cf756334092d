export type Encoding = 'utf8' | 'latin1';

const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

const bufferOf = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** By its byte-order mark or, without one, by the zero bytes of its first two characters. */
export function utf16Of([first, second, third, fourth]: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && third && fourth === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second && third === 0 && fourth)
    ? 'utf-16be'
    : undefined;
}

/** Decodes a file as it was saved. `encoding` is the one in which its strings go into a blob. */
export function decodeText(bytes: Uint8Array): { text: string; encoding: Encoding } {
  const wide = utf16Of(bytes);
  if (wide) return { text: new TextDecoder(wide).decode(bytes), encoding: 'utf8' };
  try {
    return { text: strictUtf8.decode(bytes), encoding: 'utf8' };
  } catch {
    // Latin-1 keeps every byte as it is, which is what dtc does with any code page.
    return { text: bufferOf(bytes).toString('latin1'), encoding: 'latin1' };
  }
}

/** A string whose every character stands for one byte. For ASCII, which is nearly everything, it is the text itself. */
export type ByteString = string;

const NOT_ASCII = /[\u0080-\uffff]/;

export function toByteString(text: string, encoding: Encoding = 'utf8'): ByteString {
  return encoding === 'utf8' && NOT_ASCII.test(text) ? Buffer.from(text, 'utf8').toString('latin1') : text;
}

export function fromByteString(bytes: ByteString): string {
  return NOT_ASCII.test(bytes) ? decodeText(Buffer.from(bytes, 'latin1')).text : bytes;
}

export function bytesToByteString(bytes: Uint8Array): ByteString {
  return bufferOf(bytes).toString('latin1');
}
