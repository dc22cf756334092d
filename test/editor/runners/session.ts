// What both runners start from: a fresh profile, and a copy of the examples to work in.
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const ROOT = join(__dirname, '../../..');
export const VSIX = join(ROOT, 'twiscope.vsix');

/** Only what keeps VS Code off the network and its welcome pages away. All else is as a new user has it. */
const SETTINGS = {
  'telemetry.telemetryLevel': 'off',
  'update.mode': 'none',
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'workbench.enableExperiments': false,
  'workbench.settings.enableNaturalLanguageSearch': false,
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'chat.disableAIFeatures': true,
  'json.schemaDownload.enable': false,
  'npm.fetchOnlinePackageInfo': false,
  'typescript.disableAutomaticTypeAcquisition': true,
  'remote.autoForwardPorts': false,
  'git.enabled': false,
};

export interface Session {
  folder: string;
  workspace: string;
  /** The options that make VS Code use this profile. */
  profileArguments: string[];
}

export interface SuiteRun {
  session: Session;
  /** The bundled suite. */
  suite: string;
  /** Where the window must offer Chromium's debugging protocol, for the suite to see and click. */
  debuggingPort: number;
  environment: Record<string, string>;
}

export const HOST_EXTENSION = join(__dirname, '../host');

export function createSession(): Session {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'twiscope-')));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  const workspace = join(folder, 'examples');
  cpSync(join(ROOT, 'examples'), workspace, { recursive: true });
  mkdirSync(join(folder, 'user/User'), { recursive: true });
  writeFileSync(join(folder, 'user/User/settings.json'), JSON.stringify(SETTINGS));
  const profileArguments = ['--user-data-dir', join(folder, 'user'), '--extensions-dir', join(folder, 'extensions')];
  return { folder, workspace, profileArguments };
}
