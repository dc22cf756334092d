import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Machine } from '../board/machine';
import type { SimulationEvent } from '../engine/events';
import { type Compiled, ExpressionError } from '../scenario/expression';
import type { Program } from '../scenario/program';
import { compileAtEvent } from './event-names';
import { RequestError } from './request-error';
import type { Trigger } from './triggers';

export type BreakpointReason = 'breakpoint' | 'function breakpoint' | 'data breakpoint' | 'exception';

/** A breakpoint as the user asked for it. It outlives a machine, and is bound again to each new one. */
export interface BreakpointRequest {
  reason: BreakpointReason;
  /** Tells it from the others of its group. */
  name: string;
  condition?: string;
  hitCondition?: string;
  /** Throws a RequestError or an ExpressionError that says why it cannot be set. */
  bind(machine: Machine, program: Program): { trigger: Trigger; line?: number };
}

const COMPARISONS: Record<string, (hits: number, count: number) => boolean> = {
  '==': (hits, count) => hits === count,
  '>': (hits, count) => hits > count,
  '>=': (hits, count) => hits >= count,
  '<': (hits, count) => hits < count,
  '<=': (hits, count) => hits <= count,
  '%': (hits, count) => hits % count === 0,
};

function parseHitCondition(text: string): (hits: number) => boolean {
  const [, operator = '==', count] = /^\s*(==?|[<>]=?|%)?\s*(\d+)\s*$/.exec(text) ?? [];
  const compare = COMPARISONS[operator === '=' ? '==' : operator];
  if (count === undefined || !compare) throw new RequestError(`the hit count '${text}' is not like 3, >= 3 or % 3`);
  return (hits) => compare(hits, Number(count));
}

export class Breakpoint {
  /** Why the latest hit's condition could not be computed. Such a hit stops, so that the mistake is seen. */
  conditionError: string | undefined;
  status: DebugProtocol.Breakpoint;
  private trigger: Trigger = () => false;
  private condition: Compiled | undefined;
  private isDue: (hits: number) => boolean = () => true;
  private hits = 0;
  private event: SimulationEvent | undefined;

  constructor(
    readonly id: number,
    readonly request: BreakpointRequest,
  ) {
    this.status = { id, verified: false, reason: 'pending' };
  }

  bind(machine: Machine, program: Program): void {
    const { condition, hitCondition } = this.request;
    this.hits = 0;
    try {
      const { trigger, line } = this.request.bind(machine, program);
      if (condition?.trim()) this.condition = compileAtEvent(condition, machine, () => this.event);
      if (hitCondition?.trim()) this.isDue = parseHitCondition(hitCondition);
      this.trigger = trigger;
      this.status = { id: this.id, verified: true, line };
    } catch (error) {
      if (!(error instanceof RequestError || error instanceof ExpressionError)) throw error;
      this.trigger = () => false;
      this.status = { id: this.id, verified: false, reason: 'failed', message: error.message };
    }
  }

  stopsAt(event: SimulationEvent): boolean {
    if (!this.trigger(event)) return false;
    this.event = event;
    this.conditionError = undefined;
    try {
      if (this.condition?.() === 0) return false;
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      this.conditionError = `The condition '${this.request.condition}' failed: ${error.message}`;
      return true;
    }
    return this.isDue(++this.hits);
  }
}

const identity = ({ name, condition, hitCondition }: BreakpointRequest): string =>
  JSON.stringify([name, condition, hitCondition]);

/** All breakpoints, in the groups that DAP replaces whole: one for each file and for each other kind. */
export class Breakpoints {
  all: Breakpoint[] = [];
  private readonly groups = new Map<string, Breakpoint[]>();
  private lastId = 0;
  private target: [Machine, Program] | undefined;

  /** One that is asked for again keeps its count of hits. */
  replace(group: string, requests: BreakpointRequest[]): Breakpoint[] {
    const earlier = new Map(this.groups.get(group)?.map((breakpoint) => [identity(breakpoint.request), breakpoint]));
    const breakpoints = requests.map((request) => earlier.get(identity(request)) ?? this.create(request));
    this.groups.set(group, breakpoints);
    this.all = [...new Set([...this.groups.values()].flat())];
    return breakpoints;
  }

  bind(machine: Machine, program: Program): void {
    this.target = [machine, program];
    for (const breakpoint of this.all) breakpoint.bind(machine, program);
  }

  /** Asks every breakpoint, since each keeps its own count and its own last value. */
  hitBy(event: SimulationEvent): Breakpoint[] | undefined {
    let hit: Breakpoint[] | undefined;
    for (const breakpoint of this.all) if (breakpoint.stopsAt(event)) (hit ??= []).push(breakpoint);
    return hit;
  }

  private create(request: BreakpointRequest): Breakpoint {
    const breakpoint = new Breakpoint(++this.lastId, request);
    if (this.target) breakpoint.bind(...this.target);
    return breakpoint;
  }
}
