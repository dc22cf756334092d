// Desktop VS Code, which @vscode/test-electron downloads.
import { downloadAndUnzipVSCode, runTests, runVSCodeCommand } from '@vscode/test-electron';
import { spawnSync } from 'node:child_process';
import { HOST_EXTENSION, VSIX, type Session, type SuiteRun } from './session';

async function installDesktop({ profileArguments }: Session, version: string): Promise<string> {
  const executable = await downloadAndUnzipVSCode(version);
  await runVSCodeCommand([...profileArguments, '--install-extension', VSIX], { version });
  return executable;
}

export async function runOnDesktop(
  { session, suite, debuggingPort, environment }: SuiteRun,
  oldest: boolean,
): Promise<number> {
  return runTests({
    vscodeExecutablePath: await installDesktop(session, oldest ? '1.100.3' : 'stable'),
    extensionDevelopmentPath: HOST_EXTENSION,
    extensionTestsPath: suite,
    extensionTestsEnv: environment,
    launchArgs: [session.workspace, ...session.profileArguments, `--remote-debugging-port=${debuggingPort}`],
  });
}

export async function openOnDesktop(session: Session): Promise<void> {
  const executable = await installDesktop(session, 'stable');
  spawnSync(executable, [session.workspace, ...session.profileArguments, '--disable-workspace-trust'], {
    stdio: 'ignore',
  });
}
