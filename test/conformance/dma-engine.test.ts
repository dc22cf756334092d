import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describeBoard } from '../../debugger/src/board/describe';
import { Machine } from '../../debugger/src/index';
import { openProject } from '../../devicetree/src/node';
import { KERNEL } from '../support/kernel';

const BOARDS = join(KERNEL, 'arch/arm/boot/dts/microchip');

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
