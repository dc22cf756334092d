import type { DebugProtocol } from '@vscode/debugprotocol';
import { describeEvent } from '../analysis/describe-event';
import { Machine } from '../board/machine';
import type { SimulationEvent } from '../engine/events';
import { formatTime } from '../engine/format';
import { ExpressionError } from '../scenario/expression';
import { LoadError, type Program } from '../scenario/program';
import { ScenarioRun, type Terminal } from '../scenario/runner';
import { type Breakpoint, Breakpoints } from './breakpoints';
import { peripheralOf } from './event-names';
import { loadForLaunch } from './launch';
import type { Mailbox } from './mailbox';
import { RegisterHistory } from './peripherals';
import { type LaunchArguments, STOP_EVENT, type StopEventBody } from './protocol';
import { RequestError } from './request-error';
import { ENTRY, type Goal } from './stepping';
import { VariableHandles } from './variables';

export const THREAD_ID = 1;

/** Answers the body of the response. `never` lets each handler declare its own arguments. */
export type RequestHandlers = Record<string, (debuggee: Debuggee, args: never) => unknown>;

/** One run from reset. */
export interface Target {
  program: Program;
  machine: Machine;
  run: ScenarioRun;
  history: RegisterHistory;
}

/** Thrown through the driver's frames to leave a run that another has replaced. */
class Abandoned extends Error {}

/**
 * The simulation under a debugger. It runs the scenario on this thread, looks at every event, and makes a stop by
 * not returning from one: it serves requests right there, with the driver's calls still on the stack.
 */
export class Debuggee {
  readonly breakpoints = new Breakpoints();
  readonly variables = new VariableHandles();
  launchArguments: LaunchArguments = {};
  /** 1 if the client counts lines from 0. */
  lineShift = 0;
  /** The latest event. */
  event: SimulationEvent | undefined;

  private current: Target | undefined;
  private isConfigured = false;
  private isStopped = false;
  private goal: Goal | undefined;
  private afterResponse: (() => void)[] | undefined;

  constructor(
    private readonly mailbox: Mailbox,
    private readonly handlers: RequestHandlers,
  ) {}

  get target(): Target {
    if (!this.current) throw new RequestError('No scenario has been launched.');
    return this.current;
  }

  serveForever(): never {
    for (let finished: Target | undefined; ;) {
      while (!this.isConfigured || !this.current || this.current === finished) this.serve();
      finished = this.current;
      try {
        this.execute(finished);
      } catch (error) {
        if (!(error instanceof Abandoned)) throw error;
      }
    }
  }

  /** Replaces the run, if there is one, with a new one of the files as they now are. */
  launch(launchArguments: LaunchArguments): void {
    const program = loadForLaunch(launchArguments);
    const machine = new Machine(program.board);
    const run = new ScenarioRun(machine, program.statements, this.terminalFor(program));
    this.launchArguments = launchArguments;
    this.current = { program, machine, run, history: new RegisterHistory(machine.space) };
    this.event = undefined;
    this.breakpoints.bind(machine, program);
    this.resume(launchArguments.stopOnEntry ? ENTRY : undefined);
  }

  finishConfiguration(): void {
    this.isConfigured = true;
  }

  /** Runs to `goal`, or else to a breakpoint or the end. */
  resume(goal?: Goal): void {
    this.goal = goal;
    this.isStopped = false;
  }

  /** Sets a goal for a run that is under way. At a stop it does nothing. */
  interrupt(goal: Goal): void {
    if (!this.isStopped) this.goal = goal;
  }

  /** An event that a request brings about follows that request's response. */
  sendEvent(event: string, body?: unknown): void {
    const send = (): void => this.mailbox.send({ type: 'event', event, body });
    if (this.afterResponse) this.afterResponse.push(send);
    else send();
  }

  output(category: 'stdout' | 'stderr' | 'console', text: string, place?: { path: string; line: number }): void {
    const link = place && { source: { path: place.path }, line: place.line - this.lineShift };
    this.sendEvent('output', { category, output: `${text}\n`, ...link });
  }

  private execute(target: Target): void {
    const { machine, run, program } = target;
    machine.engine.observe((event) => this.onEvent(target, event));
    const failure = run.run();
    if (failure)
      this.output('stderr', `${program.path}:${failure.line}: ${failure.message}`, { ...program, ...failure });
    else this.output('console', `The scenario passed, in ${formatTime(machine.engine.now)} of simulated time.`);
    this.sendEvent('exited', { exitCode: failure ? 1 : 0 });
    this.sendEvent('terminated');
  }

  private onEvent(target: Target, event: SimulationEvent): void {
    this.event = event;
    while (this.mailbox.hasRequest && this.current === target) this.serve();
    if (this.current === target && !this.launchArguments.noDebug) {
      const hit = this.breakpoints.hitBy(event);
      const reason = hit?.[0]?.request.reason ?? (this.goal?.isReached(event) ? this.goal.reason : undefined);
      if (reason) this.stop(target, event, reason, hit ?? []);
    }
    if (this.current !== target) throw new Abandoned();
  }

  private stop(
    { machine, program, run, history }: Target,
    event: SimulationEvent,
    reason: string,
    hit: Breakpoint[],
  ): void {
    const description = event.kind === 'line' ? undefined : describeEvent(event, machine.space);
    this.isStopped = true;
    this.variables.reset();
    history.markStop();
    for (const { conditionError } of hit) if (conditionError) this.output('stderr', conditionError);
    if (description) this.output('console', `[${formatTime(machine.engine.now)}] ${description}`);
    this.sendEvent('stopped', {
      reason,
      description,
      text: description,
      threadId: THREAD_ID,
      allThreadsStopped: true,
      hitBreakpointIds: hit.map(({ id }) => id),
    } satisfies DebugProtocol.StoppedEvent['body']);
    const line = run.current?.line ?? 1;
    this.sendEvent(STOP_EVENT, {
      path: program.path,
      line,
      description,
      peripheral: peripheralOf(event),
    } satisfies StopEventBody);
    while (this.isStopped) this.serve();
  }

  private serve(): void {
    const request = this.mailbox.take();
    const events: (() => void)[] = (this.afterResponse = []);
    try {
      const handler = Object.hasOwn(this.handlers, request.command) ? this.handlers[request.command] : undefined;
      if (!handler) throw new RequestError(`The request '${request.command}' is not supported.`);
      this.mailbox.send({ type: 'response', request, body: handler(this, (request.arguments ?? {}) as never) });
    } catch (error) {
      const isUsers = error instanceof RequestError || error instanceof ExpressionError || error instanceof LoadError;
      this.mailbox.send({
        type: 'response',
        request,
        error: isUsers ? error.message : `${request.command} failed: ${String(error)}`,
      });
    }
    this.afterResponse = undefined;
    for (const send of events) send();
  }

  private terminalFor({ path }: Program): Terminal {
    return {
      print: (text) => this.output('stdout', text),
      printError: (text) => this.output('stderr', text),
      warn: (line, message) => this.output('stderr', `warning: ${message}`, { path, line }),
    };
  }
}
