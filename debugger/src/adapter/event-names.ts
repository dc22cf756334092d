import type { Machine } from '../board/machine';
import type { SimulationEvent } from '../engine/events';
import { extract } from '../engine/register-layout';
import { type Compiled, compileExpression, ExpressionError } from '../scenario/expression';
import { resolveHardwareName } from '../scenario/hardware-names';

/** What `value` means in a condition. */
export function valueOf(event: SimulationEvent | undefined): number {
  if (!event) return 0;
  if ('value' in event) return event.value;
  if ('address' in event) return event.address;
  return event.kind === 'irq' ? event.number : 0;
}

/** The peripheral that an event belongs to. */
export function peripheralOf(event: SimulationEvent): string | undefined {
  if ('target' in event) return event.target.split('.')[0];
  if ('channel' in event) return event.channel.split('.')[0];
  if ('bus' in event) return event.bus;
  return 'source' in event ? event.source : undefined;
}

/** Compiles an expression over hardware names, `value`, and fields of it such as `value.NACK`. */
export function compileAtEvent(
  text: string,
  machine: Machine,
  currentEvent: () => SimulationEvent | undefined,
): Compiled {
  const fieldOfValue = (name: string): number => {
    const event = currentEvent();
    const layout = event && 'target' in event ? machine.space.named(event.target)?.layout : undefined;
    const field = Object.values(layout?.fields ?? {}).find((candidate) => candidate.name === name);
    if (!field) throw new ExpressionError(`${layout?.name ?? 'this event'} has no field ${name}`);
    return extract(field, valueOf(event));
  };
  return compileExpression(text, (name) => {
    if (name === 'value') return () => valueOf(currentEvent());
    if (name.startsWith('value.')) return () => fieldOfValue(name.slice('value.'.length));
    return resolveHardwareName(machine, name);
  });
}
