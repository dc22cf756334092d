import { describe, expect, test } from 'vitest';
import language from '../../syntaxes/devicetree.language.json';
import { loadGrammar } from '../support/grammar';

const tokenize = await loadGrammar('devicetree.tmLanguage.json');

const PROPERTY = 'variable.other.property';
const NODE = 'entity.name.tag.node';
const ADDRESS = 'constant.numeric.unit-address';
const LABEL = 'entity.name.type.label';
const REFERENCE = 'entity.name.type.reference';
const MACRO = 'entity.name.function.preprocessor';
const CONSTANT = 'variable.other.constant';
const OPERATOR = 'keyword.operator';
const KEYWORD = 'keyword.control';
const ESCAPE = 'constant.character.escape';
const [HEX, DECIMAL] = ['constant.numeric.hex', 'constant.numeric.decimal'];

/** Each key is a token of the source, with its innermost scope. */
function check(source: string, expected: Record<string, string>) {
  const { tokens, open } = tokenize(source);
  const scopes = Object.fromEntries(tokens.map(({ text, scopes }) => [text, scopes.at(-1)?.replace(/\.dts$/, '')]));
  expect(scopes).toMatchObject(expected);
  expect(open).toBe(0);
}

describe('grammar', () => {
  test.each<[string, Record<string, string>]>([
    ['/ { a: b: i2c@f8028000 { }; };', { '/': `${NODE}.root`, a: LABEL, b: LABEL, i2c: NODE, f8028000: ADDRESS }],
    ['pci@1,0\n{\n1-wire /* c */ {', { pci: NODE, '1,0': ADDRESS, '1-wire': NODE }],
    ['&i2c1 { p = &{/soc/a@1}, <&dma0 1>; };', { i2c1: REFERENCE, '/soc/a@1': `${REFERENCE}.path`, dma0: REFERENCE }],
    [
      '#address-cells = <1>;\n#if-cells = <2>;\n#line,x;',
      { '#address-cells': PROPERTY, '#if-cells': PROPERTY, '#line,x': PROPERTY },
    ],
    [
      'atmel,fifo-size = <0x10ULL 017 9>;',
      { 'atmel,fifo-size': PROPERTY, '0x10ULL': HEX, '017': 'constant.numeric.octal', 9: DECIMAL },
    ],
    [
      'p = <(1 >> 2) (A&B ? C:3) 4>;',
      { '>>': OPERATOR, '&': OPERATOR, C: CONSTANT, 4: DECIMAL, '>': 'punctuation.definition.cells.end' },
    ],
    ['p = <PIN(&pio, 2) FLAG>;', { PIN: MACRO, pio: REFERENCE, FLAG: CONSTANT }],
    ['LED (red, 1)\nCOMMON\nflag;', { LED: MACRO, 1: DECIMAL, COMMON: CONSTANT, flag: PROPERTY }],
    ['L(a): n { };\n&R(b) { };', { L: MACRO, ':': 'punctuation.separator.label', n: NODE, R: REFERENCE, b: CONSTANT }],
    ['p = start: [00 ab12 mid: ff];', { start: LABEL, '00': HEX, ab12: HEX, mid: LABEL, ff: HEX }],
    [
      String.raw`p = "a\x41\"; // b", <'\n' '>' 5>;`,
      { '\\x41': ESCAPE, '; // b': 'string.quoted.double', '\\n': ESCAPE, 5: DECIMAL },
    ],
    [
      '/dts-v1/; /plugin/; /memreserve/ 0x10 20;',
      { '/dts-v1/': KEYWORD, '/plugin/': KEYWORD, '/memreserve/': KEYWORD, '0x10': HEX },
    ],
    [
      'p = /bits/ 16 <1>, /incbin/("f", 0, 4);',
      { '/bits/': KEYWORD, 16: DECIMAL, '/incbin/': KEYWORD, f: 'string.quoted.double' },
    ],
    ['/delete-node/ n@1; /delete-node/ &l; /delete-property/ p;', { n: NODE, 1: ADDRESS, l: REFERENCE, p: PROPERTY }],
    [
      '/omit-if-no-ref/ l: n { };\n/include/ "f"',
      { '/omit-if-no-ref/': KEYWORD, l: LABEL, n: NODE, '/include/': KEYWORD },
    ],
    [
      '# include <a/b.h> // why',
      { ' include': `${KEYWORD}.directive.include`, '<a/b.h>': 'string.quoted.other.include' },
    ],
    [
      '#if defined(A) && B > 1\n#endif',
      { if: `${KEYWORD}.directive.conditional`, defined: `${OPERATOR}.word`, B: CONSTANT },
    ],
    ["#error don't\nflag;", { "don't": 'string.unquoted', flag: PROPERTY }],
    ['# 12 "a.dts" 2', { 12: DECIMAL, '"a.dts"': 'string.quoted.double' }],
    ['p = <1\n#define TWO 2\n3>;', { define: `${KEYWORD}.directive.define`, TWO: MACRO, 3: DECIMAL }],
    [
      '/* a\n#define B */ flag; // c \\\nd',
      { '#define B ': 'comment.block', flag: PROPERTY, d: 'comment.line.double-slash' },
    ],
    [
      '#define BUS(n) \\ \n\tbus { \\\n\t#address-cells = <(0x1 \\\n\tx ## y\nflag;',
      {
        BUS: MACRO,
        n: 'variable.parameter.preprocessor',
        bus: NODE,
        '#address-cells': PROPERTY,
        '##': `${OPERATOR}.preprocessor`,
        flag: PROPERTY,
      },
    ],
  ])('%j', check);

  test.each(['p = <1', 'p = <(1 +', 'p = [00', 'p = "open', 'p = <F(1,', 'p =', 'F(1,'])('recovers after %s', (typed) =>
    check(`${typed}\n\tnext = <7>;`, { next: PROPERTY, 7: DECIMAL }),
  );
});

describe('language configuration', () => {
  test('a word is a whole property or node name', () => {
    const words = '#dma-cells = <&dma0 1>, A; atmel,fifo-size; l: i2c@1,0'.match(new RegExp(language.wordPattern, 'g'));
    expect(words).toEqual(['#dma-cells', 'dma0', '1', 'A', 'atmel,fifo-size', 'l', 'i2c@1,0']);
  });

  test('indents after an open brace, and takes no property for a directive', () => {
    const { increaseIndentPattern, unIndentedLinePattern } = language.indentationRules;
    const matching = (pattern: string, lines: string[]) => lines.filter((line) => new RegExp(pattern).test(line));
    expect(matching(increaseIndentPattern, ['a {', 'b { /* c */', 'd { };', '// e {', 'p = &{/a};'])).toEqual([
      'a {',
      'b { /* c */',
    ]);
    expect(matching(unIndentedLinePattern, ['#if A', '\t#address-cells = <1>;', '#if-cells;'])).toEqual(['#if A']);
  });
});
