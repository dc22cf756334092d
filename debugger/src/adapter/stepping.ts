import type { CallStack } from '../engine/call-stack';
import type { SimulationEvent } from '../engine/events';

/** How far to run, if no breakpoint comes first. */
export interface Goal {
  reason: 'step' | 'pause' | 'entry';
  isReached(event: SimulationEvent): boolean;
}

/** A call is not a step: it changes nothing in the hardware, and shows in the stack at the next access. */
const isStep = ({ kind }: SimulationEvent): boolean => kind !== 'call';
const isLine = ({ kind }: SimulationEvent): boolean => kind === 'line';

export const ENTRY: Goal = { reason: 'entry', isReached: isLine };
export const PAUSE: Goal = { reason: 'pause', isReached: () => true };
export const STEP_OVER: Goal = { reason: 'step', isReached: isLine };
export const STEP_INTO: Goal = { reason: 'step', isReached: isStep };

/** To the first step after the innermost function has returned. */
export function stepOut(stack: CallStack): Goal {
  const [innermost] = stack.frames;
  if (!innermost) return STEP_OVER;
  return {
    reason: 'step',
    isReached: (event) => isStep(event) && !stack.frames.some(({ serial }) => serial === innermost.serial),
  };
}
