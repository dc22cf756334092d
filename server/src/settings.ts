import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { closest, FINDING_CODES, isFindingCode, SEVERITIES } from '../../devicetree/src/index';
import type { CheckOptions, ProjectSettings, SeverityOverrides } from '../../devicetree/src/index';

export interface Settings extends CheckOptions {
  project: ProjectSettings;
  inlayHints: boolean;
}

const isRecord = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
const stringsIn = (value: unknown): string[] =>
  Array.isArray(value) ? value.filter((item) => typeof item === 'string') : [];

/** Reads the `twiscope` section of a client's settings, on top of the command line's. Whatever is wrong is named. */
export function readSettings(
  section: unknown,
  base: ProjectSettings,
  folder: string,
): { settings: Settings; complaints: string[] } {
  const given = isRecord(section) ? section : {};
  const complaints: string[] = [];
  const pathOf = (written: string): string =>
    resolve(
      folder,
      written.replace(/^~(?=$|[/\\])/, homedir).replaceAll('${workspaceFolder}', () => folder),
    );

  const severities: SeverityOverrides = {};
  for (const [code, name] of Object.entries(isRecord(given.severity) ? given.severity : {})) {
    const level = [...SEVERITIES, 'off' as const].find((candidate) => candidate === name);
    const near = isFindingCode(code) ? undefined : closest(code, Object.keys(FINDING_CODES), 5);
    if (!isFindingCode(code))
      complaints.push(`twiscope.severity: there is no code ${code}.${near ? ` Did you mean ${near}?` : ''}`);
    else if (level) severities[code] = level;
    else complaints.push(`twiscope.severity: ${code} must be error, warning, info, hint or off.`);
  }

  const kernel = typeof given.kernel === 'string' && given.kernel !== '' ? pathOf(given.kernel) : undefined;
  const project = {
    ...base,
    kernel: base.kernel ?? kernel,
    includeDirectories: [...(base.includeDirectories ?? []), ...stringsIn(given.includePaths).map(pathOf)],
    defines: [...(base.defines ?? []), ...stringsIn(given.defines)],
  };
  const { peripheralClock } = given;
  const peripheralHz = typeof peripheralClock === 'number' && peripheralClock > 0 ? peripheralClock : undefined;
  return { settings: { project, severities, peripheralHz, inlayHints: given.inlayHints !== false }, complaints };
}

/** The section inside a client's whole settings, or the value itself if it is just the section. */
export function sectionOf(settings: unknown): unknown {
  return isRecord(settings) && 'twiscope' in settings ? settings.twiscope : settings;
}
