import { expect, test } from 'vitest';
import { simulate } from '../support';

const READ = 'i2ctransfer -y 1 r16@0x54';

test.each([
  ['i2ctransfer -y 0 r1@0x54', '', 'i2c0 is disabled in the devicetree. The buses are: 1 (i2c1), 2 (i2c2).'],
  ['i2ctransfer -y 7 r1@0x54', '', 'ENOENT. The buses are: 1 (i2c1), 2 (i2c2).'],
  ['i2ctransfer -y i2c2 r1@0x50', '&flx0 { status = "disabled"; };', 'i2c2 is inside a node that is disabled'],
  [READ, '&i2c1 { compatible = "i2c-gpio"; };', 'i2c1 is i2c-gpio, which is not modelled'],
  [READ, '&dma0 { status = "disabled"; };', 'i2c1 did not probe: see dmesg'],
])('%s with "%s" says why there is no such bus', (script, amendment, reason) => {
  expect(simulate(script, amendment).failure?.message).toContain(reason);
});

test('a bus without an alias is numbered after the highest alias', () => {
  const { machine } = simulate('', '/ { aliases { /delete-property/ i2c1; }; };');
  expect(machine.system.i2cBuses.find(({ label }) => label === 'i2c1')?.number).toBe(3);
});

test('dma-names, not the order of the entries, decides which channel transmits', () => {
  const swapped = '&i2c1 { dmas = <&dma1 0x03004000>, <&dma0 0x02004000>; dma-names = "rx", "tx"; };';
  const { failure, output } = simulate(`${READ}\ndmesg`, swapped);
  expect(failure).toBeUndefined();
  expect(output.join('\n')).toContain('fc028000.i2c: using dma0chan0 (tx) and dma1chan0 (rx)');
});

test('a FLEXCOM in the wrong mode has a dead TWI', () => {
  const { errors, output } = simulate('dmesg\ni2ctransfer -y 2 r1@0x50', '&flx0 { atmel,flexcom-mode = <1>; };');
  expect(output.at(-1)).toContain('hw version: 0x0');
  expect(errors).toEqual(['Error: Sending messages failed: Connection timed out']);
});

test('a device without a model is said to be a stand-in when it is addressed', () => {
  const { warnings } = simulate(
    'i2ctransfer -y 1 r1@0x5b',
    '&i2c1 { pmic@5b { compatible = "acme,pmic"; reg = <0x5b>; }; };',
  );
  expect(warnings).toEqual(['pmic@5b on i2c1 is a stand-in: acme,pmic has no model, so a plain register file answers']);
});

test('a DMA controller without a model warns, and the bus falls back to the CPU', () => {
  const { warnings, failure } = simulate(READ, '&dma0 { compatible = "acme,dma"; };');
  expect([failure, warnings[0]]).toEqual([undefined, 'dma0 is not modelled, so i2c1 gets no tx channel from it']);
});
