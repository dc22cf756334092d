import { hex } from '../../engine/format';
import { STRERROR } from '../../kernel/errno';
import type { UserMessage } from '../../kernel/operating-system';
import { scanInteger } from '../arguments';
import { CommandFailure, type Shell, UsageError } from '../command';
import { i2cTool, openBus, parseChipAddress, TOOL_OPTIONS } from './i2c-tools';

const MOST_MESSAGES = 42;
const VARIABLE_LENGTH_BUFFER = 256;
const BYTE_TEXTS = Array.from({ length: 256 }, (_, byte) => hex(byte, 2));

/** How a data byte's suffix continues it to the end of the message. */
const NEXT_BYTE: Record<string, (byte: number) => number> = {
  '=': (byte) => byte,
  '+': (byte) => byte + 1,
  '-': (byte) => byte - 1,
  p(byte) {
    const mixed = ((byte ^ 27) + 13) & 0xff;
    return (mixed << 1) | (mixed >> 7);
  },
};

/** For example `w17@0x54`, `r4` or `r?`. */
function parseDescription(text: string, word: number, allowsReserved: boolean, lastAddress?: number): UserMessage {
  if (!/^[rw]/.test(text)) throw new UsageError('Invalid direction', word);
  const isRead = text.startsWith('r');
  const hasVariableLength = text[1] === '?';
  if (hasVariableLength && !isRead) throw new UsageError('variable length not allowed with write', word);
  const length = hasVariableLength
    ? { value: VARIABLE_LENGTH_BUFFER, rest: text.slice(2) }
    : scanInteger(text.slice(1));
  if (!length || length.value > 0xffff) throw new UsageError('Length invalid', word);
  if (length.rest !== '' && !length.rest.startsWith('@')) throw new UsageError('Unknown separator after length', word);
  const address = length.rest === '' ? lastAddress : parseChipAddress(length.rest.slice(1), allowsReserved, word);
  if (address === undefined) throw new UsageError('No address given', word);
  const data = new Uint8Array(length.value);
  if (hasVariableLength) data[0] = 1;
  return { address, isRead, hasVariableLength, data };
}

/** Fills `data` from the words at `first`, and answers the index of the word after them. */
export function parseData(data: Uint8Array, words: readonly string[], first: number): number {
  let word = first;
  for (let filled = 0; filled < data.length; word++) {
    const text = words[word];
    if (text === undefined)
      throw new UsageError(`Incomplete message: ${filled} of ${data.length} bytes given`, first - 1);
    const byte = scanInteger(text);
    if (!byte || byte.value > 0xff) throw new UsageError('Invalid data byte', word);
    data[filled++] = byte.value;
    if (byte.rest === '') continue;
    const next = NEXT_BYTE[byte.rest.charAt(0)];
    if (!next) throw new UsageError('Invalid data byte suffix', word);
    for (; filled < data.length; filled++) data[filled] = next(data[filled - 1] ?? 0);
  }
  return word;
}

export function parseMessages(words: readonly string[], first: number, allowsReserved: boolean): UserMessage[] {
  const messages: UserMessage[] = [];
  for (let word = first; word < words.length;) {
    if (messages.length === MOST_MESSAGES) throw new UsageError(`Too many messages (max: ${MOST_MESSAGES})`, word);
    const message = parseDescription(words[word] ?? '', word, allowsReserved, messages.at(-1)?.address);
    word = message.isRead ? word + 1 : parseData(message.data, words, word + 1);
    messages.push(message);
  }
  return messages;
}

function printMessages(shell: Shell, messages: readonly UserMessage[], isVerbose: boolean): void {
  messages.forEach(({ address, isRead, hasVariableLength, data }, index) => {
    if (!isRead && !isVerbose) return;
    const length = hasVariableLength ? (data[0] ?? 0) + 1 : data.length;
    let bytes = '';
    for (let at = 0; at < Math.min(length, data.length); at++) bytes += (at > 0 ? ' ' : '') + BYTE_TEXTS[data[at] ?? 0];
    const header = `msg ${index}: addr ${hex(address, 2)}, ${isRead ? 'read' : 'write'}, len ${length}`;
    if (isVerbose) shell.print(length > 0 ? `${header}, buf ${bytes}` : header);
    else if (length > 0) shell.print(bytes);
  });
}

export const i2ctransfer = i2cTool({
  name: 'i2ctransfer',
  usage: 'i2ctransfer [-f] [-y] [-v] [-a] BUS {r|w}LENGTH[@ADDRESS] [DATA]...',
  summary: 'Sends I2C messages as one transfer',
  keywords: { ...TOOL_OPTIONS, '-v': 'Prints every message, and not only the data read' },
  parse({ options, operands: [bus] }, words) {
    const templates = bus ? parseMessages(words, bus.word + 1, options.has('a')) : [];
    if (!bus || templates.length === 0) throw new UsageError(`Usage: ${this.usage}`);
    return (shell) => {
      // A read fills its message, and the line may run again in a replay.
      const messages = templates.map((message) =>
        message.isRead ? { ...message, data: message.data.slice() } : message,
      );
      const errno = shell.machine.system.i2cTransfer(openBus(shell.machine, bus.text), messages);
      if (errno) throw new CommandFailure(`Error: Sending messages failed: ${STRERROR[errno]}`, errno);
      printMessages(shell, messages, options.has('v'));
    };
  },
});
