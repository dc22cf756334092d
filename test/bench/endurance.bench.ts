// Whether memory stays flat under long use, and whether cost grows in step with the input.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { printTree } from '../../devicetree/src/index';
import { openProject } from '../../devicetree/src/node';
import { AdapterClient } from '../support/adapter-client';
import { unpackKernel } from '../support/kernel';
import { LanguageClient } from '../support/language-client';
import { CLI, peakOf, printTable, REPORT_PEAK, residentMiB, rounded } from './report';

const EDITS = 5000;
const LAUNCHES = 200;

async function edits(kernel: string) {
  const board = join(kernel, 'arch/arm/boot/dts/microchip/at91-sama5d2_xplained.dts');
  const client = new LanguageClient([CLI, 'lsp', '--stdio']);
  await client.initialize(kernel);
  const text = client.open(board);
  const memory = [];
  for (let edit = 1; edit <= EDITS; edit++) {
    // Each edit brings new names, and every other one an error.
    const version = client.change(
      board,
      `${text}\n#define M${edit} ${edit}\n&i2c1 { l${edit}: n${edit} { p = <M${edit}${edit % 2 ? '>' : ''}; }; };`,
    );
    await client.published(board, (params) => params.version === version);
    await client.ask(edit % 2 ? 'hover' : 'completion', board, { position: { line: 17, character: 4 } });
    if (edit === EDITS / 10 || edit % (EDITS / 2) === 0) memory.push(rounded(residentMiB(client.child.pid!)));
  }
  client.stop();
  return [`Language server, ${EDITS} edits`, ...memory];
}

async function launches() {
  const program = join(__dirname, '../../examples/page-write.twi');
  const open = async () => {
    const client = new AdapterClient();
    await client.open({ program });
    await client.breakOn('irq i2c1');
    await client.run();
    return client;
  };
  const client = await open();
  const memory = [];
  for (let restart = 1; restart <= LAUNCHES; restart++) {
    await client.run('restart');
    if (restart === LAUNCHES / 10 || restart % (LAUNCHES / 2) === 0) memory.push(rounded(residentMiB(client.pid)));
  }
  await client.close();
  // Closing waits for the adapter's process to end, so one that stayed behind would hang this.
  for (let launch = 0; launch < LAUNCHES; launch++) await (await open()).close();
  console.log(`${LAUNCHES} launches: each adapter's process ended with its session.\n`);
  return [`Debug adapter, ${LAUNCHES} restarts`, ...memory];
}

/** The largest board, copied several times under one root with its labels renamed. */
function scaled(kernel: string) {
  const { tree } = openProject().compile(join(kernel, 'arch/arm64/boot/dts/qcom/x1e80100-crd.dts'));
  const lines = printTree(tree)
    .map(({ text }) => text)
    .filter((line) => !/\bphandle =/.test(line));
  const body = lines.slice(lines.indexOf('/ {') + 1).join('\n');
  const folder = mkdtempSync(join(tmpdir(), 'twiscope-bench-'));
  const rows = [1, 10, 30].map((copies) => {
    const copy = (index: number) =>
      `c${index} {\n${body.replace(/(?<=&)\w+|(?<=^\s*(?:\w+: )*)\w+(?=: )/gm, `$&_${index}`)}`;
    const path = join(folder, 'board.dts');
    writeFileSync(
      path,
      `/dts-v1/;\n/ {\n${Array.from({ length: copies }, (_, index) => copy(index)).join('\n')}\n};\n`,
    );
    const started = performance.now();
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      ['--max-old-space-size=512', ...REPORT_PEAK, CLI, 'check', path],
      { encoding: 'utf8', maxBuffer: 1 << 28 },
    );
    if (status !== 0) throw new Error(stdout.slice(0, 2000) + stderr);
    return [
      copies,
      rounded(readFileSync(path).length / 2 ** 20),
      rounded(performance.now() - started),
      rounded(peakOf(stderr)),
    ];
  });
  rmSync(folder, { recursive: true });
  printTable(['Copies of x1e80100-crd', 'Source, MiB', 'twiscope check, ms', 'Peak memory, MiB'], rows);
}

export default async function run() {
  const kernel = unpackKernel();
  scaled(kernel);
  printTable(
    ['Resident memory, MiB', 'After a tenth', 'After half', 'At the end'],
    [await edits(kernel), await launches()],
  );
}
