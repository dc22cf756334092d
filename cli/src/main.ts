import { Command, CommanderError } from 'commander';
import { description, version } from '../../package.json';
import { addCompileCommand } from './compile';
import { addDapCommand } from './dap';
import { EXIT, raiseExitStatus, UsageError } from './exit';
import { addFormatCommand } from './format';
import { addRunCommand } from './run';
import { complain } from './terminal';

const program = new Command('twiscope').description(description).version(version).exitOverride();
addCompileCommand(program);
addFormatCommand(program);
addRunCommand(program);
addDapCommand(program);

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

program.parseAsync().catch((error: unknown) => {
  if (error instanceof UsageError) complain(error.message);
  else if (!(error instanceof CommanderError)) throw error;
  raiseExitStatus(error instanceof CommanderError && error.exitCode === 0 ? EXIT.good : EXIT.unusable);
});
