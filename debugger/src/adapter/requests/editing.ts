import type { DebugProtocol } from '@vscode/debugprotocol';
import { hex } from '../../engine/format';
import { contains, copyToRam } from '../../engine/ram';
import type { Register } from '../../engine/registers';
import { findPlace, unknownName } from '../../scenario/hardware-names';
import type { Debuggee, RequestHandlers } from '../debuggee';
import { compileAtEvent } from '../event-names';
import { RequestError } from '../request-error';
import { evaluate } from './inspection';

function whyNotSettable(register: Register, value: number): string | undefined {
  const { bank, layout, force } = register;
  if (!bank.isClocked) return `${bank.name} has no clock`;
  if (layout.access !== 'R' || ((value ^ register.peek()) & ~(force?.bits ?? 0)) === 0) return undefined;
  const stored = Object.values(layout.fields).filter(({ mask }) => mask & (force?.bits ?? 0));
  const instead = stored.length > 0 ? `; ${stored.map(({ name }) => name).join(', ')} can be` : '';
  return `it only shows the state of the hardware${instead}`;
}

/** The hardware takes it as it would from the CPU, with all that follows. A data register gets one byte, not four. */
function set(register: Register | undefined, value: number): void {
  if (register?.layout.access === 'R') register.force?.set(value);
  else register?.write(value, register.layout.definedBits === 0xff && value <= 0xff ? 1 : 4);
}

/** Sets a register or a field to the value of an expression. */
export function assign(debuggee: Debuggee, name: string, expression: string): void {
  const { machine } = debuggee.target;
  const place = findPlace(machine.space, name);
  if (!place) throw unknownName(machine.space, name);
  const { register, field } = place;
  // Variables shows a value with its meaning after it, and offers all of that for editing.
  const text = expression.replace(/^\s*(0x[\da-f]+|\d+)\s+[(a-z].*$/i, '$1');
  const value = compileAtEvent(text, machine, () => debuggee.event)();
  const width = field?.width ?? 32;
  if (value >= 2 ** width)
    throw new RequestError(`${name} has ${width} bit${width > 1 ? 's' : ''}, too few for ${text}.`);
  // The other bits of a write-only register are commands that were given already.
  const others = field && register.layout.access !== 'W' ? register.peek() & ~field.mask : 0;
  const whole = (others | (value << (field?.lsb ?? 0))) >>> 0;
  const refusal = whyNotSettable(register, whole);
  if (refusal) throw new RequestError(`${name} cannot be set: ${refusal}.`);
  debuggee.edit(`${name} = ${text.trim()}`, (target) => set(target.machine.space.named(register.name), whole));
}

function assignAndShow(
  debuggee: Debuggee,
  name: string,
  expression: string,
): DebugProtocol.SetVariableResponse['body'] {
  assign(debuggee, name, expression);
  const { result, variablesReference } = evaluate(debuggee, name);
  return { value: result, variablesReference };
}

export const EDITING_REQUESTS: RequestHandlers = {
  setVariable(debuggee, { variablesReference, name, value }: DebugProtocol.SetVariableArguments) {
    const path = debuggee.variables.list(variablesReference).find((variable) => variable.name === name)?.path;
    if (!path) throw new RequestError('Only registers, their fields and memory can be changed.');
    return assignAndShow(debuggee, path, value);
  },

  setExpression: (debuggee, { expression, value }: DebugProtocol.SetExpressionArguments) =>
    assignAndShow(debuggee, expression.trim(), value),

  writeMemory(debuggee, { memoryReference, offset = 0, data, allowPartial }: DebugProtocol.WriteMemoryArguments) {
    const { ram } = debuggee.target.machine.space;
    const address = Number(memoryReference) + offset;
    const given = Buffer.from(data, 'base64');
    const bytes = allowPartial ? given.subarray(0, Math.max(1, ram.base + ram.size - address)) : given;
    if (!Number.isInteger(address) || !contains(ram, address, bytes.length)) {
      throw new RequestError(`Only RAM can be written, from ${hex(ram.base)} to ${hex(ram.base + ram.size - 1)}.`);
    }
    debuggee.edit(`memory at ${hex(address)}`, (target) => copyToRam(target.machine.space.ram, address, bytes));
    return { bytesWritten: bytes.length };
  },
};
