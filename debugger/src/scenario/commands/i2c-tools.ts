// What the commands of i2c-tools have in common.
import type { Machine } from '../../board/machine';
import { STRERROR } from '../../kernel/errno';
import { CommandFailure, UsageError } from '../command';

/** Reads a number from the start of `text` as C's strtoul does with base 0. */
export function scanInteger(text: string): { value: number; rest: string } | undefined {
  const [digits] = /^(?:0[xX][\da-fA-F]+|0[0-7]*|[1-9]\d*)/.exec(text) ?? [];
  if (digits === undefined) return undefined;
  return { value: /^0\d/.test(digits) ? parseInt(digits, 8) : Number(digits), rest: text.slice(digits.length) };
}

export function parseChipAddress(text: string, allowsReserved: boolean, word: number): number {
  const number = scanInteger(text);
  if (number?.rest !== '') throw new UsageError('Chip address is not a number!', word);
  const [lowest, highest] = allowsReserved ? [0x00, 0x7f] : [0x08, 0x77];
  if (number.value >= lowest && number.value <= highest) return number.value;
  throw new UsageError(`Chip address out of range (${allowsReserved ? '0x00-0x7f' : '0x08-0x77'})!`, word);
}

/** Splits off the leading options, each of which must be one of `letters`. */
export function takeOptions(words: readonly string[], letters: string): { options: string; count: number } {
  let count = 0;
  for (; words[count]?.startsWith('-'); count++) {
    if (!new RegExp(`^-[${letters}]+$`).test(words[count] ?? ''))
      throw new UsageError(`Unsupported option "${words[count]}"!`, count);
  }
  return { options: words.slice(0, count).join(''), count };
}

/** A bus is given by its Linux number or by its devicetree label. */
export function openBus(machine: Machine, word: string): number {
  // Starting a program takes time, in which the interrupts that the last transfer left behind are served.
  machine.cpu.idle(machine.engine.timing.command);
  const scanned = scanInteger(word);
  const wanted = scanned?.rest === '' ? scanned.value : undefined;
  const { i2cBuses } = machine.system;
  const bus = i2cBuses.find(({ number, label }) => (wanted === undefined ? label === word : number === wanted));
  if (bus) return bus.number;
  const message =
    wanted === undefined
      ? "Error: I2C bus name doesn't match any bus present!"
      : `Error: Could not open file \`/dev/i2c-${wanted}' or \`/dev/i2c/${wanted}': ${STRERROR.ENOENT}`;
  const present = i2cBuses.map(({ number, label }) => `${number} (${label})`).join(', ');
  const absent = machine.board.i2cNodes.find(({ aliasId, label }) =>
    wanted === undefined ? label === word : aliasId === wanted,
  );
  const reason = absent && `${absent.label} ${absent.whyAbsent ?? 'did not probe: see dmesg'}. `;
  throw new CommandFailure(message, 'ENOENT', `${reason ?? ''}The buses are: ${present || 'none'}.`);
}
