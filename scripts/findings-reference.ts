// Writes the table of codes at the end of docs/findings.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FINDING_GROUPS, type FindingKind } from '../devicetree/src/index';

export const FINDINGS_PATH = join(__dirname, '../docs/findings.md');

const MARK = '<!-- The rest is written by `npx tsx scripts/findings-reference.ts`. -->\n';

function row([code, { severity, optional, summary, dtc }]: [string, FindingKind]): string {
  const counterpart = dtc ? ` In dtc: ${dtc.replace(/[\w*]*_\w+/g, '`$&`')}.` : '';
  return `| \`${code}\` | ${optional ? 'off' : severity} | ${summary}${counterpart} |\n`;
}

export function findingsReference(): string {
  const [introduction] = readFileSync(FINDINGS_PATH, 'utf8').split(MARK);
  const sections = Object.entries(FINDING_GROUPS).map(
    ([title, codes]) =>
      `\n## ${title}\n\n| Code | Severity | Meaning |\n|---|---|---|\n${Object.entries(codes).map(row).join('')}`,
  );
  return introduction + MARK + sections.join('');
}

if (process.argv[1] === __filename) writeFileSync(FINDINGS_PATH, findingsReference());
