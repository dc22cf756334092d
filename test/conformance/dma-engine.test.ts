import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { describeBoard } from '../../debugger/src/board/describe';
import { loadProgram, Machine } from '../../debugger/src/index';
import { openProject } from '../../devicetree/src/node';
import { runProgram, writeScenario } from '../debugger/support';
import { KERNEL } from '../support/kernel';

const BOARDS = join(KERNEL, 'arch/arm/boot/dts/microchip');

// The LAN966x is no AT91, though its boards lie in the same folder.
test('every enabled DMA controller of every upstream AT91 board probes', () => {
  const project = openProject();
  let probed = 0;
  for (const name of readdirSync(BOARDS).filter((file) => /^(?!lan966).*\.dts$/.test(file))) {
    const board = project.compile(join(BOARDS, name));
    const machine = new Machine(describeBoard(board));
    machine.boot();
    const enabled = board.tree.nodes.filter((node) => node.has('#dma-cells') && node.isEnabled);
    const channels = machine.system.dma!.providers.map((provider) => provider.channels.length);
    expect(channels, name).toEqual(machine.dmaControllers.map((controller) => controller.channels.length));
    expect(channels, name).toHaveLength(enabled.length);
    probed += channels.length;
  }
  expect(probed).toBeGreaterThan(50);
});

const runOn = (board: string, script: string) =>
  runProgram(loadProgram(openProject(), writeScenario(script), join(BOARDS, board)));

describe.each([
  ['at91-sama5d2_xplained.dts', 32],
  ['at91-sama7g5ek.dts', 72],
  ['at91-sama5d3_xplained.dts', 16],
  ['at91-sam9x60ek.dts', 16],
  ['at91sam9m10g45ek.dts', 8],
  ['at91sam9rlek.dts', 2],
])('dmatest on %s', (board, channels) => {
  test('passes on every free channel at once, through the registers', () => {
    const { failure, warnings, output, events, machine } = runOn(board, 'dmatest iterations=3 test_buf_size=4096');
    const free = machine.system.dma!.providers.flatMap((provider) => provider.channels).filter(({ owner }) => !owner);
    expect([failure, warnings.filter((text) => !text.includes('i2c-gpio'))]).toEqual([undefined, []]);
    expect(machine.dmaControllers.flatMap((controller) => controller.channels)).toHaveLength(channels);
    expect(output.filter((line) => line.includes('summary 3 tests, 0 failures'))).toHaveLength(free.length);
    const starts = events.filter((event) => event.kind === 'write' && /\.(GE|CHER)$/.test(event.target));
    expect(starts).toHaveLength(3 * free.length);
    const stores = events.flatMap((event) => (event.kind === 'dma-store' ? event.channel : []));
    const changes = stores.filter((channel, index) => channel !== stores[index - 1]);
    expect(changes.length).toBeGreaterThan(5 * starts.length);
  });

  test('names a corrupted byte', () => {
    const last = board.includes('sam9rl') ? 'dma0chan1' : 'dma0chan7';
    const { failure, output } = runOn(board, `dma corrupt ${last} 1234\ndmatest channel=${last} norandom=1`);
    expect(failure?.message).toContain('dmatest failed with EIO');
    expect(output).toContain(`dmatest: ${last}-copy0: dstbuf[0x4d2] mismatch! Expected cd, got cc`);
  });
});
