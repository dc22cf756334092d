import type { Command } from 'commander';
import { closeSync, openSync, writeFileSync } from 'node:fs';
import type * as Simulator from '../../debugger/src/index';
import type { Project } from '../../devicetree/src/index';
import { type Drivers, driversOption, withDrivers } from './drivers';
import { EXIT, raiseExitStatus, UsageError } from './exit';
import { projectFrom, type SourceOptions, withSourceOptions } from './options';
import { refuseInput } from './output-file';
import { printable } from './terminal';

interface Options extends SourceOptions {
  board?: string;
  drivers: Drivers;
  trace?: string;
  vcd?: string;
  stats?: boolean;
}

export function addRunCommand(program: Command): void {
  withSourceOptions(program.command('run'))
    .description('run a scenario on the simulated board')
    .argument('<SCENARIO>', 'a .twi file')
    .option('--board <FILE>', "use this devicetree in place of the scenario's")
    .addOption(driversOption())
    .option('--trace <FILE>', 'write every event here, as JSON Lines')
    .option('--vcd <FILE>', 'write SCL, SDA, and the interrupt and DMA request lines here, as a waveform')
    .option('--stats', 'report register accesses and interrupts on standard error')
    .action(run);
}

const printError = (text: string): void => void process.stderr.write(`${printable(text)}\n`);

async function run(scenario: string, options: Options): Promise<void> {
  const { describeUsage, Explainer, LoadError, loadProgram, Machine, ScenarioRun, traceTo, writeVcd } =
    await import('../../debugger/src/index');
  const project = projectFrom(options);
  let program: Simulator.Program;
  try {
    program = await withDrivers(options.drivers, loadProgram(project, scenario, options.board), project);
  } catch (error) {
    if (!(error instanceof LoadError)) throw error;
    printError(error.message);
    return raiseExitStatus(EXIT.unusable);
  }

  const machine = new Machine(program.board, program.drivers);
  if (
    options.vcd !== undefined &&
    project.files.canonical(options.vcd) === project.files.canonical(options.trace ?? '')
  )
    throw new UsageError('--trace and --vcd name the same file.');
  const vcd = options.vcd === undefined ? undefined : openOutput(options.vcd, project, program);
  const finishVcd = vcd && writeVcd(machine, vcd.write);
  const trace = options.trace === undefined ? undefined : openOutput(options.trace, project, program);
  const flushTrace = trace && traceTo(machine.engine, trace.write);
  const terminal: Simulator.Terminal = {
    print: (text) => process.stdout.write(`${printable(text)}\n`),
    printError,
    warn: (line, message) => printError(`${scenario}:${line}: warning: ${message}`),
    note: (line, message) => printError(`${scenario}:${line}: note: ${message}`),
  };
  const failure = new ScenarioRun(machine, program.statements, terminal, new Explainer(machine)).run();
  flushTrace?.();
  trace?.close();
  finishVcd?.();
  vcd?.close();
  if (options.stats) describeUsage(machine).forEach(printError);
  if (failure) {
    printError(`${scenario}:${failure.line}: error: ${failure.message}`);
    raiseExitStatus(EXIT.failed);
  }
}

/** A file that is written as the run goes, since it can be far larger than memory. */
function openOutput(
  path: string,
  project: Project,
  program: Simulator.Program,
): { write(text: string): void; close(): void } {
  refuseInput(path, project, program);
  const attempt = <Result>(action: () => Result): Result => {
    try {
      return action();
    } catch (error) {
      throw new UsageError(`${path} cannot be written: ${error instanceof Error ? error.message : String(error)}`);
    }
  };
  const descriptor = attempt(() => openSync(path, 'w'));
  return { write: (text) => attempt(() => writeFileSync(descriptor, text)), close: () => closeSync(descriptor) };
}
