// `npm start`: shows the product at work on the example board, and packages the extension.
import { spawnSync } from 'node:child_process';
import { join, relative, resolve } from 'node:path';
import { decodeEntry, dmaClients, dmaEntriesOf } from '../devicetree/src/index';
import { openProject } from '../devicetree/src/node';
import { AdapterClient, type Stop } from '../test/support/adapter-client';

const ROOT = resolve(__dirname, '..');
const BOARD = join(ROOT, 'examples/board.dts');
const SCENARIO = join(ROOT, 'examples/page-write.twi');

const shown = (path: string): string => relative(process.cwd(), path);
const heading = (text: string): void => console.log(`\n${text}\n${'-'.repeat(text.length)}`);
const row = (name: string, text: string): void => console.log(`  ${name.padEnd(12)}${text}`);

function decodeSpecifiers(): void {
  heading(`1. The DMA specifiers of ${shown(BOARD)}`);
  const { tree } = openProject().compile(BOARD);
  for (const entry of dmaClients(tree).flatMap((client) => (client.isEnabled ? dmaEntriesOf(tree, client) : []))) {
    const cells = entry.cells.map(({ value }) => `0x${value.toString(16).padStart(8, '0')}`);
    console.log(`${entry.client.displayName} ${entry.name}: <&${entry.provider?.displayName} ${cells.join(' ')}>`);
    for (const { name, value, meaning } of decodeEntry(tree, entry)?.cells.flatMap(({ fields }) => fields) ?? []) {
      row(`${name} ${value}`, meaning);
    }
  }
}

async function showStop(client: AdapterClient, breakpoint: string, stop: Stop | undefined): Promise<void> {
  if (!stop) throw new Error(`The scenario ended without reaching '${breakpoint}'.\n${client.printed.stderr}`);
  const { time } = await client.variables('Event');
  console.log(`Breakpoint '${breakpoint}' stopped at ${time}: ${stop.description}`);
  (await client.stack()).forEach((frame, depth) => row(depth === 0 ? 'call stack' : '', frame));
  row('i2c1.SR', (await client.variables('Registers', 'i2c1'))['SR'] ?? '');
  row('TX FIFO', (await client.variables('Buses and FIFOs', 'i2c1'))['TX FIFO'] ?? '');
  row('dma0.ch0', (await client.variables('DMA', 'dma0'))['dma0.ch0'] ?? '');
  row('device', (await client.variables('Devices'))['eeprom@54 on i2c1'] ?? '');
  console.log();
}

async function debugTransfer(): Promise<void> {
  heading(`2. A DMA transfer under the debug adapter: ${shown(SCENARIO)}`);
  const client = new AdapterClient();
  try {
    await client.open({ program: SCENARIO });
    for (const breakpoint of [{ name: 'write i2c1.THR', condition: 'value == 0xa3' }, { name: 'irq i2c1' }]) {
      await client.breakOn(breakpoint);
      const title = breakpoint.condition ? `${breakpoint.name} if ${breakpoint.condition}` : breakpoint.name;
      await showStop(client, title, await client.run());
    }
    await client.breakOn();
    await client.run();
    if (client.exitCode !== 0) throw new Error(`The scenario failed.\n${client.printed.stderr}`);
    console.log(`The scenario passed, and read back: ${client.printed.stdout.trim()}`);
  } finally {
    await client.close();
  }
}

function packageExtension(): void {
  heading('3. The extension');
  const npm = process.env.npm_execpath;
  if (!npm) throw new Error('Run this with npm start.');
  const { status, stdout, stderr } = spawnSync(process.execPath, [npm, 'run', '--silent', 'package'], {
    cwd: ROOT,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`Packaging failed.\n${stdout}${stderr}`);
  const vsix = shown(join(ROOT, 'twiscope.vsix'));
  console.log(`Built ${vsix}. Install it with\n\n  code --install-extension ${vsix}\n`);
  console.log(`Then open the examples folder: hover a dmas entry in sama5d2-lite.dtsi, or press F5 in page-write.twi.`);
}

async function tour(): Promise<void> {
  decodeSpecifiers();
  await debugTransfer();
  packageExtension();
}

tour().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
