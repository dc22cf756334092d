import { describe, expect, test } from 'vitest';
import { at, brief, example, findingsOf, inRoot, onSama5d2, onSama5d3 } from '../support/boards';
import { checkFindings, checkFix, messageOf } from '../support/findings';

const cell = (id: number | string, interfaces = 'AT91_XDMAC_DT_PER_IF(1)') =>
  `(${interfaces} | AT91_XDMAC_DT_PERID(${id}))`;
const i2c1 = (text: string) => onSama5d2(`&i2c1 { status = "okay"; ${text} };`);
const withDmas = (tx: string, rx = cell(3)) => i2c1(`dmas = <&dma0 ${tx}>, <&dma0 ${rx}>;`);
const RIGHT = withDmas(cell(2));
const generic = (client: string, controller = '#dma-cells = <2>;') =>
  inRoot(`c: c { ${controller} }; o: o { }; d { ${client} };`);
const named = (dmas: string) => generic(`dmas = ${dmas}; dma-names = "tx", "rx";`);

describe('valid, though it looks wrong', () => {
  test.each([
    ['empty slots', i2c1('dmas = <0>, <0>;')],
    ['one empty slot for two names', i2c1('dmas = <0>;')],
    ['deleted dmas', i2c1('/delete-property/ dmas;')],
    ['rx first', i2c1(`dmas = <&dma0 ${cell(3)}>, <&dma0 ${cell(2)}>; dma-names = "rx", "tx";`)],
    [
      'alternatives',
      i2c1(`dmas = <&dma0 ${cell(2)}>, <&dma1 ${cell(2)}>, <&dma0 ${cell(3)}>; dma-names = "tx", "tx", "rx";`),
    ],
    ['several entries in one list', i2c1(`dmas = <&dma0 ${cell(2)} &dma0 ${cell(3)}>;`)],
    ['a named empty slot in one list', generic('dmas = <&c 1 2 0 &c 3 4>; dma-names = "a", "b", "c";')],
    ['numeric phandles', generic('dmas = <7 1 2 7 3 4>; dma-names = "tx", "rx";', '#dma-cells = <2>; phandle = <7>;')],
    [
      "a FLEXCOM's ids on its USART",
      onSama5d2(
        `&flx0 { serial@200 { reg = <0x200 0x200>; status = "disabled"; dmas = <&dma0 ${cell(11)}>; dma-names = "tx"; }; };`,
      ),
    ],
    [
      'a node without registers that borrows a line',
      onSama5d2(`/ { sound { dmas = <&dma0 ${cell(21)}>; dma-names = "tx"; }; };`),
    ],
  ])('%s', (_, board) => checkFindings(board, []));
});

describe('the cell count', () => {
  test('too few', () => {
    checkFindings(named('<&c 1>, <&c 3 4>'), ['error dma-cell-count: &c 1']);
    expect(messageOf(named('<&c 1>, <&c 3 4>'))).toMatch(/takes 2 cells.*has 1.*next entry's phandle/);
    checkFindings(named('<&c 1 2 &c 3>'), ['error dma-cell-count: &c 3']);
    checkFindings(named('<&c>, <&c>'), ['error dma-cell-count: &c', 'error dma-cell-count: &c']);
  });

  test('too many', () =>
    checkFindings(named('<&c 1 2 9>, <&c 3 4 9>'), [
      'error dma-cell-count: &c 1 2 9',
      'warning dma-cell-count: &c 3 4 9',
    ]));

  test('a stray 0 that passes for an empty slot', () => {
    checkFindings(named('<&c 1 2 0>, <&c 3 4>'), ['error dma-cell-count: &c 1 2 0']);
    checkFix(named('<&c 1 2 0>, <&c 3 4>'), named('<&c 1 2>, <&c 3 4>'));
    checkFindings(named('<&c 1 2>, <&c 3 4 0>'), ['warning dma-cell-count: &c 3 4 0']);
  });

  test('a missing | that splits a cell', () => {
    const split = withDmas('(AT91_XDMAC_DT_MEM_IF(0) | AT91_XDMAC_DT_PER_IF(1)) AT91_XDMAC_DT_PERID(2)');
    expect(messageOf(split)).toMatch(/"\|" is missing/);
    checkFix(split, withDmas(cell(2, 'AT91_XDMAC_DT_MEM_IF(0) | AT91_XDMAC_DT_PER_IF(1)')));
  });

  test('a split whose second piece is 0', () => {
    const board = (tx: string) => onSama5d2(`&i2c0 { dmas = <&dma0 ${tx}>, <&dma0 ${cell(1)}>; };`);
    checkFix(board('AT91_XDMAC_DT_PER_IF(1) AT91_XDMAC_DT_PERID(0)'), board(cell(0)));
  });

  test('#dma-cells against the binding, without blaming the clients', () => {
    const board = onSama5d2('&dma0 { #dma-cells = <2>; };');
    checkFindings(board, ['warning dma-controller-cells: 2']);
    checkFix(board, onSama5d2('&dma0 { #dma-cells = <1>; };'));
  });
});

describe('the controller', () => {
  test('is none', () => {
    checkFindings(named('<&o 1 2>, <&c 3 4>'), ['error dma-not-controller: &o']);
    checkFindings(generic('dmas = <9 1 2>;'), ['error dma-not-controller: 9']);
  });
  test('is unknown, which is said once', () =>
    checkFindings(named('<&nobody 1 2>, <&c 3 4>'), ['error unknown-label: &nobody']));
  test('is disabled', () => {
    checkFindings(`${RIGHT}&dma0 { status = "disabled"; };`, ['warning dma-controller-disabled: &dma0']);
    checkFindings(onSama5d2('&dma0 { status = "disabled"; };'), []);
  });
});

describe('names', () => {
  test('are missing', () => {
    const board = (names: string) => onSama5d3(`&i2c0 {\n\tdmas = <&dma0 2 8>, <&dma0 2 7>;${names}\n};`);
    checkFindings(board(''), ['warning dma-names: dmas']);
    checkFix(board(''), board('\n\tdma-names = "rx", "tx";'));
  });
  test('are misspelt', () =>
    checkFix(generic('dmas = <&c 1 2>; dma-name = "tx";'), generic('dmas = <&c 1 2>; dma-names = "tx";')));
  test('are deleted', () => checkFindings(i2c1('/delete-property/ dma-names;'), ['warning dma-names: dma-names']));
  test('may be left out for a single channel', () =>
    checkFindings(generic('dmas = <&c 1 2>;'), ['info dma-names: dmas']));
  test('differ in number, at whichever was written last', () => {
    checkFindings(i2c1('dma-names = "tx";'), ['warning dma-names: dma-names']);
    checkFindings(i2c1(`dmas = <&dma0 ${cell(2)}>;`), ['warning dma-names: dmas']);
  });
  test('are not those that i2c-at91 asks for', () =>
    checkFindings(i2c1('dma-names = "out", "rx";'), ['warning twi-dma-names: dma-names = "out", "rx";']));
});

describe('values', () => {
  test('reserved bits', () => checkFindings(withDmas('0x02004100'), ['warning dma-reserved-bits: 0x02004100']));
  test('out of range', () =>
    checkFindings(onSama5d3('&mmc0 { dmas = <&dma0 2 0x300>; dma-names = "rxtx"; };'), ['warning dma-value: 0x300']));
  test('an argument that the mask cuts off', () => {
    checkFindings(withDmas(cell(130)), ['warning dma-macro-argument: AT91_XDMAC_DT_PERID(130)']);
    expect(messageOf(withDmas(cell(2, 'AT91_XDMAC_DT_PER_IF(3)')))).toMatch(
      /too few bits for 3, and silently makes it 1/,
    );
  });
});

describe('on AT91', () => {
  test("another peripheral's request", () => {
    checkFindings(withDmas(cell(6)), ['error dma-wrong-request: AT91_XDMAC_DT_PERID(6)']);
    expect(messageOf(withDmas(cell(6)))).toMatch(/^PERID 6 is SPI0 transmit, but TWIHS1 transmit is 2\..*time out/);
    checkFix(withDmas(cell(6)), RIGHT);
    checkFix(withDmas('0x6004000'), withDmas('0x2004000'));
  });

  test("an id inside the user's own macro is changed in its argument's place or not at all", () => {
    const board = (id: number) => `#define XDMA(id) <&dma0 ${cell('id')}>\n${i2c1(`dmas = XDMA(${id}), XDMA(3);`)}`;
    expect(findingsOf(board(6))).toMatchObject([{ code: 'dma-wrong-request', fixes: [] }]);
    checkFindings(board(6), ['error dma-wrong-request: XDMA(6)']);
  });

  test('is only a warning on a disabled node', () =>
    checkFindings(onSama5d2(`&i2c1 { dmas = <&dma0 ${cell(6)}>, <&dma0 ${cell(3)}>; };`), [
      'warning dma-wrong-request: AT91_XDMAC_DT_PERID(6)',
    ]));

  test('crossed tx and rx', () => {
    checkFindings(withDmas(cell(3), cell(2)), [
      'error dma-crossed: AT91_XDMAC_DT_PERID(3)',
      'error dma-crossed: AT91_XDMAC_DT_PERID(2)',
    ]);
    checkFix(withDmas(cell(3), cell(2)), RIGHT);
  });

  test('names that a board crosses are shown in the board', () =>
    checkFindings(i2c1('dma-names = "rx", "tx";'), ['error dma-crossed: "rx"', 'error dma-crossed: "tx"']));

  test('a controller that does not reach the peripheral', () => {
    const board = (controller: string) => onSama5d3(`&mmc0 { dmas = <&${controller} 2 0>; dma-names = "rxtx"; };`);
    checkFindings(board('dma1'), ['error dma-unreachable: &dma1']);
    checkFix(board('dma1'), board('dma0'));
  });

  test('wrong bus interfaces', () => {
    const swapped = withDmas(cell(2, 'AT91_XDMAC_DT_MEM_IF(1) | AT91_XDMAC_DT_PER_IF(0)'));
    checkFindings(swapped, ['warning dma-interface: AT91_XDMAC_DT_MEM_IF(1)']);
    checkFix(swapped, withDmas(cell(2, 'AT91_XDMAC_DT_MEM_IF(0) | AT91_XDMAC_DT_PER_IF(1)')));
  });

  test('unknown is not wrong where the table has gaps', () => {
    const board = (id: number) =>
      inRoot(`compatible = "microchip,sama7g5"; #address-cells = <1>; #size-cells = <1>;
        dma0: dma@e2808000 { compatible = "microchip,sama7g5-dma"; reg = <0xe2808000 4>; #dma-cells = <1>; };
        asrc@e1610000 { reg = <0xe1610000 4>; dmas = <&dma0 (${id} << 24)>; dma-names = "rx"; };`);
    checkFindings(board(55), []);
    checkFindings(board(7), ['warning dma-wrong-request: (7 << 24)']);
  });

  test('more clients than channels', () => {
    const clients = (amount: number) =>
      onSama5d3(
        `/ { ${Array.from({ length: amount }, (_, index) => `c${index} { dmas = <&dma0 2 1>; dma-names = "tx"; };`).join('')} };`,
      );
    checkFindings(clients(8), []);
    checkFindings(clients(9), Array(9).fill('hint dma-channel-budget: dmas'));
  });

  test('an overridden value counts only when its own file is the one being checked', () => {
    const others = { 'sama5d2-lite.dtsi': example('sama5d2-lite.dtsi').replace('PERID(2)', 'PERID(6)') };
    const board = i2c1('dmas = <0>, <0>; dma-names = "rx", "tx";');
    expect(findingsOf(board, others)).toEqual([]);
    expect(findingsOf(board, others, { focus: [at('sama5d2-lite.dtsi')] }).map(brief)).toEqual([
      'warning dma-wrong-request: AT91_XDMAC_DT_PERID(6) (sama5d2-lite.dtsi)',
    ]);
  });
});

test('any code can be changed or silenced', () => {
  const severity = (level: 'hint' | 'off') =>
    findingsOf(withDmas(cell(6)), {}, { severities: { 'dma-wrong-request': level } }).map((found) => found.severity);
  expect([severity('hint'), severity('off')]).toEqual([['hint'], []]);
});

describe('a cell that sets no field', () => {
  test('a bare request id', () => {
    checkFindings(withDmas('2'), ['error dma-wrong-request: 2']);
    checkFix(withDmas('2'), withDmas('0x02004000'));
  });
  test('|| for |', () => {
    const board = withDmas(cell(2).replace('|', '||'));
    expect(messageOf(board)).toContain('logical operator');
    checkFix(board, withDmas(cell(2, 'AT91_XDMAC_DT_MEM_IF(0) | AT91_XDMAC_DT_PER_IF(1)')));
  });
});

describe('a name that no driver asks for', () => {
  const card = (name: string) => onSama5d3(`&mmc0 { dmas = <&dma0 2 0>; dma-names = "${name}"; };`);
  test.each(['RXTX', 'rx-tx', 'tx'])('%s', (name) => checkFix(card(name), card('rxtx')));
  test('dma for dmas', () => checkFix(named('<&c 1 2>, <&c 3 4>').replace('dmas', 'dma'), named('<&c 1 2>, <&c 3 4>')));
});

describe('a controller that is declared wrongly is blamed once', () => {
  test('without #dma-cells', () => {
    const board = (rest: string) =>
      inRoot(`c: c { compatible = "arm,pl330";${rest} }; d { dmas = <&c 1>, <&c 2>; dma-names = "tx", "rx"; };`);
    checkFindings(board(''), ['error dma-controller-cells: c']);
    checkFix(board(''), board(' #dma-cells = <1>;'));
  });
  test.each(['atmel,sama5d2-dma', 'atmel,at91sam9g45-dma', 'microchip,sama7g5-dma'])('as %s on a SAMA5D2', (name) => {
    const board = (compatible: string) => onSama5d2(`&dma0 { compatible = "${compatible}"; };`);
    checkFindings(board(name), [`warning dma-controller-compatible: "${name}"`]);
    checkFix(board(name), board('atmel,sama5d4-dma'));
  });
});

describe('behind a router', () => {
  const board = (masters: string, second = 'okay') =>
    inRoot(`a: a { compatible = "st,stm32-dma"; #dma-cells = <4>; status = "disabled"; };
      b: b { compatible = "st,stm32-dma"; #dma-cells = <4>; status = "${second}"; }; o: o { };
      m: m { compatible = "st,stm32h7-dmamux"; #dma-cells = <3>; dma-masters = <${masters}>; };
      d { dmas = <&m 1 0x400 0>; dma-names = "tx"; };`);
  test('one enabled controller is enough', () => checkFindings(board('&a &b'), []));
  test('all are disabled', () => checkFindings(board('&a &b', 'disabled'), ['warning dma-controller-disabled: &m']));
  test('one is no controller', () => checkFindings(board('&b &o'), ['error dma-not-controller: &o']));
});
