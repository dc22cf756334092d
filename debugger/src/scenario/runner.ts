import type { Machine } from '../board/machine';
import { BusError } from '../engine/address-space';
import { Lockup } from '../engine/cpu';
import { CheckFailure, CommandFailure, type CommandResult, type Shell } from './command';
import type { Statement } from './parse';

/** Where a run's text goes. Each call is one line, without its newline. */
export interface Terminal {
  /** The commands' own standard output. */
  print(text: string): void;
  /** The commands' own standard error. */
  printError(text: string): void;
  /** From the simulator, about a line of the scenario. */
  warn(line: number, message: string): void;
}

export interface RunFailure {
  line: number;
  message: string;
}

/** One run of a scenario on a fresh machine. */
export class ScenarioRun implements Shell {
  previous: CommandResult = { output: '' };
  /** The statement that is running, or about to. */
  current: Statement | undefined;
  private output = '';

  constructor(
    readonly machine: Machine,
    private readonly statements: readonly Statement[],
    private readonly terminal: Terminal,
  ) {
    machine.engine.onWarning = (message) => terminal.warn(this.current?.line ?? 1, message);
  }

  print(text: string): void {
    this.output += `${text}\n`;
    this.terminal.print(text);
  }

  /** Answers why the scenario failed, if it did. */
  run(): RunFailure | undefined {
    const { engine } = this.machine;
    for (const [index, statement] of this.statements.entries()) {
      const { line, text } = (this.current = statement);
      if (engine.count()) engine.announce({ kind: 'line', line, text });
      const message = this.execute(statement, index);
      if (message !== undefined) {
        engine.emit({ kind: 'failure', message });
        return { line, message };
      }
    }
    return undefined;
  }

  private execute({ action }: Statement, index: number): string | undefined {
    this.output = '';
    try {
      // For a scenario that has no `board` line of its own.
      this.machine.boot();
      action.run(this);
      if (!action.isCheck) this.previous = { output: this.output };
      return undefined;
    } catch (error) {
      if (error instanceof CheckFailure || error instanceof Lockup || error instanceof BusError) return error.message;
      if (!(error instanceof CommandFailure)) throw error;
      this.terminal.printError(error.message);
      this.previous = { output: this.output, failure: error };
      if (this.isFailureExpected(index)) return undefined;
      return `${this.current?.words[0]} failed with ${error.errno}${error.explanation ? `. ${error.explanation}` : ''}`;
    }
  }

  private isFailureExpected(index: number): boolean {
    for (let next = index + 1; this.statements[next]?.action.isCheck; next++) {
      if (this.statements[next]?.action.expectsFailure) return true;
    }
    return false;
  }
}
