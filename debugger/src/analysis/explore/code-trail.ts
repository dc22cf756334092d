import type { Machine } from '../../board/machine';
import type { AccessEvent } from '../../engine/events';
import { describeEvent } from '../describe-event';
import type { CodeStep } from './protocol';
import type { Problem } from './trial';

/** A function such as at91_twi_write only passes an access on, so its caller is the one to name. */
const ACCESSOR = /_((read|write)[bwl]?|irq_(save|restore)|disable_\w*interrupts)$|^dma_async_issue_pending$/;

/** The C line that makes the CPU's latest access. Nothing with the built-in drivers. */
export function codeAt({ cpu }: Machine): Omit<CodeStep, 'description'> | undefined {
  const frames = cpu.stack.frames.filter(({ owner }) => owner?.isDriver);
  const frame = frames.find(({ name }) => !ACCESSOR.test(name)) ?? frames[0];
  return frame?.owner?.place && { ...frame.owner.place, function: frame.name };
}

interface Noted {
  position: number;
  time: number;
  /** It is the task's own, and not a handler's or a tasklet's. */
  isTask: boolean;
  event: AccessEvent;
  step: CodeStep;
}

interface Transfer {
  start: number;
  accesses: Noted[];
  dmaStart?: Omit<CodeStep, 'description'>;
  hasTimedOut?: boolean;
}

const withRole = ({ step }: Noted, role: string): CodeStep => ({ ...step, description: `${step.description} ${role}` });

/** The task's first access after its longest wait. */
function wakingIn(accesses: readonly Noted[]): number {
  const own = accesses.filter(({ isTask }) => isTask);
  const waits = own.map(({ position, time }, index) => ({ position, length: time - (own[index - 1]?.time ?? time) }));
  return waits.sort((a, b) => b.length - a.length)[0]?.position ?? 0;
}

/** Follows a run, to say afterwards which lines of the C drivers led to a moment of it. */
export class CodeTrail {
  private readonly transfers: Transfer[] = [];
  /** By position: a TWI's interrupts, with the flags that raised them. */
  private readonly interrupts = new Map<number, { bus: string; pending: number }>();
  /** By position: the DMA's accesses to a TWI. */
  private readonly moves = new Map<number, string>();

  constructor(machine: Machine) {
    const { engine, space, twis, cpu } = machine;
    const isTwi = (name: string): boolean => twis.some(({ bank }) => bank.name === name.split('.')[0]);
    const peek = (name: string): number => space.named(name)?.peek() ?? 0;
    engine.observe((event) => {
      const { position, now: time } = engine;
      if (event.kind === 'call' && event.function === 'i2c_transfer')
        this.transfers.push({ start: position, accesses: [] });
      const transfer = this.transfers.at(-1);
      if (!transfer) return;
      if (event.kind === 'source' && event.enters === 'dma_async_issue_pending') transfer.dmaStart = codeAt(machine);
      else if (event.kind === 'error' && event.errno === 'ETIMEDOUT') transfer.hasTimedOut = true;
      else if (event.kind === 'irq' && isTwi(event.source))
        this.interrupts.set(position, {
          bus: event.source,
          pending: peek(`${event.source}.SR`) & peek(`${event.source}.IMR`),
        });
      else if ('by' in event && isTwi(event.target)) {
        const description = describeEvent(event, space);
        if (event.by !== 'cpu') return void this.moves.set(position, description);
        const code = codeAt(machine);
        const isTask = cpu.stack.frames.every(({ kind }) => kind === 'function');
        if (code) transfer.accesses.push({ position, time, isTask, event, step: { ...code, description } });
      }
    });
  }

  /**
   * For an interrupt, the write that first unmasked it in that transfer. For the CPU's access, that access, and for
   * the DMA's, the call that started it. For anything else, the driver's last write before it, or before its timeout.
   * Nothing for a lockup, whose message has its line.
   */
  leadingTo({ position: moment, check, isLockup }: Problem): CodeStep[] {
    if (isLockup) return [];
    const { accesses = [], dmaStart, hasTimedOut } = this.transfers.findLast(({ start }) => start <= moment) ?? {};
    const before = accesses.filter(({ position }) => position <= moment);
    const [interrupt, move, latest] = [this.interrupts.get(moment), this.moves.get(moment), before.at(-1)];
    const unmasking =
      interrupt &&
      before.find(({ event }) => event.target === `${interrupt.bus}.IER` && event.value & interrupt.pending);
    if (unmasking) return [withRole(unmasking, 'unmasked the interrupt')];
    if (move && dmaStart) return [{ ...dmaStart, description: `the DMA was started, and then ${move} decided it` }];
    if (latest?.position === moment) return [withRole(latest, 'decided it')];
    const length = check === 'lost-bytes' && before.find(({ event }) => event.target.endsWith('.ACR'));
    if (length) return [withRole(length, 'set the length of the frame')];
    const timeout = hasTimedOut ? wakingIn(accesses) : Infinity;
    const last = before.findLast(
      ({ position, event }) => position < timeout && event.kind === 'write' && event.value !== 0,
    );
    return last
      ? [withRole(last, `was the driver's last write before ${timeout < moment ? 'its timeout' : 'it'}`)]
      : [];
  }
}
