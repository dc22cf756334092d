// From starting the adapter, as F5 does, to the first stop: with the kernel's C drivers, beside the built-in ones.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AdapterClient } from '../support/adapter-client';
import { unpackKernel } from '../support/kernel';
import { copyDrivers, edit, MASTER } from '../support/kernel-drivers';
import { median, printTable, residentMiB, rounded } from './report';

const SAMPLES = 5;
const BOARD = 'arch/arm/boot/dts/microchip/at91-sama5d2_xplained.dts';

export default async function () {
  const folder = mkdtempSync(join(tmpdir(), 'twiscope-bench-'));
  const kernel = copyDrivers(unpackKernel(), folder);
  const program = join(folder, 'write.twi');
  writeFileSync(program, `board ${JSON.stringify(join(kernel, BOARD))}\ni2ctransfer -y 1 w3@0x54 0 1 2\n`);
  const cases: [name: string, drivers: string, prepare: () => void, target?: number][] = [
    ['Built-in drivers', 'builtin', () => undefined],
    ['C drivers, cold cache', 'kernel', () => (process.env.TWISCOPE_CACHE = mkdtempSync(join(folder, 'cache-'))), 3000],
    ['C drivers, one file edited', 'kernel', () => edit(join(kernel, MASTER), /$/, '\n')],
    ['C drivers, nothing edited', 'kernel', () => undefined],
  ];
  try {
    const rows = [];
    let builtin: number | undefined;
    for (const [name, drivers, prepare, target = ''] of cases) {
      const [times, memory]: [number[], number[]] = [[], []];
      for (let sample = 0; sample < SAMPLES; sample++) {
        prepare();
        const start = performance.now();
        const client = new AdapterClient();
        await client.open({ program, kernel, drivers });
        await client.breakOn('write i2c1.THR');
        await client.run();
        const [top] = await client.frames();
        times.push(performance.now() - start);
        memory.push(residentMiB(client.pid, 'VmHWM'));
        await client.close();
        if (top?.name !== 'at91_twi_write_next_byte') throw new Error(`The stop is in ${top?.name}.`);
      }
      builtin ??= median(times);
      rows.push([
        name,
        ...[median(times), Math.max(...times), median(times) / builtin, median(memory)].map(rounded),
        target,
      ]);
    }
    printTable(
      ['To the first stop', 'Median, ms', 'Worst, ms', 'Against built-in', 'Adapter, MiB', 'Target, ms'],
      rows,
    );
  } finally {
    delete process.env.TWISCOPE_CACHE;
    rmSync(folder, { recursive: true });
  }
}
