// `twiscope check` over a whole kernel tree beside cpp and dtc compiling it, each held to the same one core.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { buildDtc, DTC_TOOLS, KERNEL } from '../support/kernel';
import { kernelSources } from '../support/reference';
import { CLI, peakOf, printTable, REPORT_PEAK, rounded } from './report';

const REFERENCE = `
  prefixes=scripts/dtc/include-prefixes
  while read -r file; do
    gcc -E -nostdinc -I $prefixes -undef -D__DTS__ -x assembler-with-cpp "$file" |
      "$0" -q -b 0 -O dtb -i "\${file%/*}" -i $prefixes >/dev/null || exit 1
  done`;

function onOneCore(command: string[], input?: string) {
  const started = performance.now();
  const { status, stderr } = spawnSync('taskset', ['-c', '0', ...command], {
    cwd: KERNEL,
    input,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  if (status !== 0) throw new Error(`${command[0]} failed: ${stderr}`);
  return { seconds: (performance.now() - started) / 1000, stderr };
}

export default function run() {
  buildDtc();
  const files = kernelSources(/\.dtso?$/);
  const ours = onOneCore([process.execPath, ...REPORT_PEAK, CLI, 'check', ...files]);
  const theirs = onOneCore(['bash', '-c', REFERENCE, join(DTC_TOOLS, 'dtc')], `${files.join('\n')}\n`);
  const peakMiB = peakOf(ours.stderr);
  printTable(
    ['Files', 'twiscope check, s', 'cpp and dtc, s', 'Ratio', "twiscope's peak memory, MiB"],
    [
      [
        files.length,
        rounded(ours.seconds),
        rounded(theirs.seconds),
        `${(theirs.seconds / ours.seconds).toFixed(1)}x`,
        rounded(peakMiB),
      ],
    ],
  );
}
