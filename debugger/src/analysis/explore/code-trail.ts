import type { Machine } from '../../board/machine';
import type { AccessEvent } from '../../engine/events';
import { describeEvent } from '../describe-event';
import type { CodeStep } from './protocol';

/** A function such as at91_twi_write only passes an access on, so its caller is the one to name. */
const ACCESSOR = /_(read|write)[bwl]?$/;

/** The C line that makes the CPU's latest access. Nothing with the built-in drivers. */
export function codeAt({ cpu }: Machine): Omit<CodeStep, 'description'> | undefined {
  const frames = cpu.stack.frames.filter(({ owner }) => owner?.isDriver);
  const frame = frames.find(({ name }) => !ACCESSOR.test(name)) ?? frames[0];
  return frame?.owner?.place && { ...frame.owner.place, function: frame.name };
}

interface Noted {
  position: number;
  event: AccessEvent;
  step: CodeStep;
}

/** Follows a run, to say afterwards which lines of the C drivers led to a moment of it. */
export class CodeTrail {
  private readonly accesses: Noted[] = [];
  /** By position: a TWI's interrupts, with the flags that raised them. */
  private readonly interrupts = new Map<number, { bus: string; pending: number }>();
  private readonly transferStarts: number[] = [];

  constructor(machine: Machine) {
    const { engine, space, twis } = machine;
    const isTwi = (name: string): boolean => twis.some(({ bank }) => bank.name === name.split('.')[0]);
    const peek = (name: string): number => space.named(name)?.peek() ?? 0;
    engine.observe((event) => {
      const { position } = engine;
      if (event.kind === 'call' && event.function === 'i2c_transfer') this.transferStarts.push(position);
      else if (event.kind === 'irq' && isTwi(event.source))
        this.interrupts.set(position, {
          bus: event.source,
          pending: peek(`${event.source}.SR`) & peek(`${event.source}.IMR`),
        });
      else if ('by' in event && event.by === 'cpu' && isTwi(event.target)) {
        const code = codeAt(machine);
        if (code) this.accesses.push({ position, event, step: { ...code, description: describeEvent(event, space) } });
      }
    });
  }

  /**
   * For an interrupt, the write that first unmasked it in that transfer. For an access, that access. For anything
   * else, the driver's last write before it.
   */
  leadingTo(moment: number): CodeStep[] {
    const start = this.transferStarts.findLast((position) => position <= moment) ?? 0;
    const before = this.accesses.filter(({ position }) => position > start && position <= moment);
    const interrupt = this.interrupts.get(moment);
    const unmasking =
      interrupt &&
      before.find(({ event }) => event.target === `${interrupt.bus}.IER` && event.value & interrupt.pending);
    if (unmasking) return [{ ...unmasking.step, description: `${unmasking.step.description} unmasked the interrupt` }];
    const last = before.findLast(({ position, event }) => position === moment || event.kind === 'write');
    if (!last) return [];
    const role = last.position === moment ? 'decided it' : "was the driver's last write before it";
    return [{ ...last.step, description: `${last.step.description} ${role}` }];
  }
}
