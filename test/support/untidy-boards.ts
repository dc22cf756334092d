// Valid boards that lean on the preprocessor, with white space and comments strewn at random.
import fc from 'fast-check';

const MACROS = `#define STR(...) #__VA_ARGS__
#define CAT(a, b) a##b
#define ID(a) a
#define NODE(n) n { \\
  #address-cells = <1>; \\
};
/dts-v1/;
`;

// In these, "~" stands for any white space or none, "_" for some, and "%" for a number that is used once.
const PROPERTIES = [
  'p%~;',
  'vendor,p%~=~<~1_22_(3~+~4)~>~,~<~333_4~>~;',
  'p%~=~<~1\n~22\n~333~>~;',
  'p%~=~<~1~>~,\n~<~22~>~,\n~<~3~>~;',
  'p%~=~"0"~,~"1",\n~"-1"~,~"a  ;{"~;',
  "p%~=~/bits/~8~<~';'_l%:~2~>~,~[~00_1122~]~,~&{/}~;",
  'p%~=~<~&root_1_ID~(~2~)_CAT(~3~,~4~)~>~;',
  'p%~=~STR(~a~=~<~b~>~;~{~c~,~d~}~)~,~STR(e)~;',
  'ID(vendor),CAT(p,%)~=~&root~,~&root~;',
  '#size%-cells~=~<~0~>~;',
  'p%; #if-%~;',
  'p\\\n%~=~<~1\\\n2~>~;',
  'p%~=~<~1\n#ifdef A\n~2~>~;\n#else\n~3~>~;\n#endif\n',
  '\n# 7 "marker.dts"\n',
  '/delete-property/~gone~;',
];
const NODES = [
  'l%:~n%@ID(1)~{~…~}~;',
  'NODE(n%)_',
  'n%~{~}~;',
  '\nn% { a; };\nn% { a; };\nn%~{~a;~};\n',
  '\n#ifdef A\n~a%~{\n#else\n~b%~{\n#endif\n~…~}~;',
];
export const SPACES = [
  ' ',
  ' ',
  '  ',
  '\t',
  '\n',
  '\n\t',
  ' \n\n\n  ',
  '\r\n',
  ' /* c */ ',
  '\t/* c\n * d */',
  ' // c \n',
  ' \\\n ',
];

const properties = fc.array(fc.constantFrom(...PROPERTIES), { maxLength: 4 }).map((all) => all.join('~'));
const body = (depth: number): fc.Arbitrary<string> => {
  if (depth === 0) return properties;
  const node = fc.tuple(fc.constantFrom(...NODES), body(depth - 1)).map(([outer, inner]) => outer.replace('…', inner));
  return fc.tuple(properties, fc.array(node, { maxLength: 3 })).map(([first, nodes]) => [first, ...nodes].join('~'));
};
export const boards = fc
  .tuple(body(2), fc.array(fc.nat(2 * SPACES.length - 1), { minLength: 1, maxLength: 60, size: 'max' }))
  .map(([statements, choices]) => {
    let count = 0;
    const filled = `/~{~};root:~&{/}~{~${statements}~}~;~`.replace(/[~_%]/g, (hole) => {
      if (hole === '%') return String(count++);
      return SPACES[choices[count++ % choices.length]!] ?? (hole === '_' ? ' ' : '');
    });
    return MACROS + filled;
  });
