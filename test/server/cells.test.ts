// The cells and values of properties other than dmas.
import { describe, expect, test } from 'vitest';
import { signatureHelp } from '../../server/src/features/signature-help';
import { brief, findingsOf, inRoot, onSama5d2 } from '../support/boards';
import { accept, edit, hoverText, labelsOffered } from '../support/editor';

const PROVIDERS = `#include <dt-bindings/gpio/gpio.h>
/ {
	aliases { serial0 = &i2c0; i2c1 = &i2c1; };
	pio: gpio { gpio-controller; #gpio-cells = <2>; interrupt-controller; #interrupt-cells = <2>; };
	gic: gic { compatible = "arm,gic-v3"; interrupt-controller; #interrupt-cells = <3>; };
	odd: odd { #reset-cells = <2>; };
	pinctrl { twi { pins: default { }; }; };
	vcc: vcc { regulator-name = "vcc"; };
	wide { #address-cells = <2>; #size-cells = <1>; far: far { #address-cells = <1>; #size-cells = <1>; }; };
};`;
const inNode = (label: string, text: string) => onSama5d2(`${PROVIDERS}\n&${label} {\n\t${text}\n};`);

describe('signature help', () => {
  test.each([
    ['i2c1', 'reg = <‸', '<address size>', 0],
    ['i2c1', 'reg = <1 2 3 ‸', '<address size>', 1],
    ['far', 'reg = <1 ‸>;', '<address-high address-low size>', 1],
    ['far', 'ranges = <0 1 2 ‸', '<child-address parent-address-high parent-address-low size>', 3],
    ['i2c1', 'interrupts = <30 ‸', '<peripheral-id trigger priority>', 1],
    ['i2c1', 'interrupts-extended = <&pio 1 2>, <&gic 0 ‸', '<&gic type number trigger>', 1],
    ['i2c1', 'scl-gpios = <&pio (1 + 2) ‸', '<&pio line flags>', 1],
    ['i2c1', 'resets = <&odd ‸', '<&odd cell1 cell2>', 0],
  ])('in %s, %j', (label, typed, signature, activeParameter) => {
    const { view, offset } = edit(inNode(label, typed));
    expect(signatureHelp(view, offset)?.signatures).toMatchObject([{ label: signature, activeParameter }]);
  });

  test.each(['resets = <&odd 1 2 ‸', 'resets = <‸', 'other = <&odd ‸', 'a { reg = <‸'])('none in %j', (typed) => {
    const { view, offset } = edit(inNode('odd', typed));
    expect(signatureHelp(view, offset)).toBeUndefined();
  });
});

test.each([
  ['reg = <1 2>, <3 ‸4>;', 'Cell 2 of 2: **size**'],
  ['interrupts = <30 IRQ_TYPE_‸LEVEL_HIGH 7>;', 'Cell 2 of 3 for `aic`: **trigger**'],
  ['clocks = <&pmc 2 30>, <&pmc ‸2 31>;', 'Cell 1 of 2 for `pmc`: **type**'],
  ['pinctrl-‸4 = <&pins>;', 'at this index in `pinctrl-names`'],
  ['#reset-‸cells = <1>;', 'to this node in `resets`'],
])('the hover in %j says what it is for', (text, expected) =>
  expect(hoverText(edit(inNode('i2c1', text)))).toContain(expected),
);

describe('completion', () => {
  test.each([
    ['interrupts = <30 ‸', 'IRQ_TYPE_NONE'],
    ['scl-gpios = <&pio 3 ‸>;', 'GPIO_ACTIVE_HIGH'],
    ['clocks = <‸', '&pmc'],
    ['pinctrl-0 = <&‸', 'pins'],
    ['vdd-supply = <&‸', 'vcc'],
    ['status = ‸', '"okay"'],
    ['stdout-path = "‸', 'serial0:115200n8'],
    ['status = "okay"\n\tdmas = <&‸', 'dma0'],
    ['clock-frequency = <1>\n\tdm‸', 'dmas = <&dma0 ...>'],
    ['#if‸', '#include'],
  ])('%j begins with %s', (typed, first) => expect(labelsOffered(edit(inNode('i2c1', typed)))[0]).toBe(first));

  test('a space opens only the macros that are meant for the cell', () => {
    expect(labelsOffered(edit(inNode('i2c1', 'clocks = <&pmc ‸')), ' ').join()).toMatch(/^(PMC_TYPE_\w+,?)+$/);
    expect(labelsOffered(edit(inNode('i2c1', 'clocks = <&pmc 2 ‸')), ' ')).toEqual([]);
  });

  test.each(['dmas = ‸', 'dmas = ‸;'])('%j takes its whole value', (typed) =>
    expect(findingsOf(accept(edit(onSama5d2(`&i2c1 {\n\t${typed}\n};`)), '<&dma1 ...>')).map(brief)).toEqual([]),
  );

  test('no whole value goes in front of another', () =>
    expect(labelsOffered(edit(inNode('i2c1', 'status = ‸"okay";')))).not.toContain('"okay"'));

  test('every size of EEPROM is a compatible', () =>
    expect(labelsOffered(edit(inNode('i2c1', 'e@50 { compatible = "‸')))).toContain('atmel,24c256'));

  test('a word outside every node is no property', () =>
    expect(labelsOffered(edit(`${inRoot('')}#inc‸`))).not.toContain('compatible'));
});
