// Random sources. They draw on few names, so that definitions collide.
import fc from 'fast-check';

const one = (...choices: string[]) => fc.constantFrom(...choices);
const joined = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((texts) => texts.join(''));
const some = (part: fc.Arbitrary<string>, maxLength: number, separator = ' ') =>
  fc.array(part, { maxLength }).map((texts) => texts.join(separator));
const rarely = (text: fc.Arbitrary<string>) =>
  fc.oneof({ arbitrary: one(''), weight: 4 }, { arbitrary: text, weight: 1 });

const label = one('x', 'y', 'z', 'u', 'v', 'w');
const reference = fc.oneof(joined(one('&'), label), one('&x', '&y', '&{/a}', '&{/b@1}', '&{/a/c}', '&{x/c}'));
const value = fc.oneof(
  one('', ' = <1>', ' = "s"'),
  joined(one(' = <'), reference, one('>', ' 2>, "t"')),
  joined(one(' = '), reference),
);
const property = fc.oneof(
  { arbitrary: joined(one('p', 'q', 'r', 's'), value, one(';')), weight: 6 },
  one('/delete-property/ p;', '/delete-property/ q;', '/delete-property/ phandle;', 'phandle = <2>;'),
);

function body(depth: number): fc.Arbitrary<string> {
  const name = one('a', 'b@1', 'c', 'd');
  const child = () =>
    fc.oneof(
      {
        arbitrary: joined(
          rarely(one('/omit-if-no-ref/ ')),
          rarely(joined(label, one(': '))),
          name,
          one(' '),
          body(depth - 1),
        ),
        weight: 3,
      },
      joined(one('/delete-node/ '), name, one(';')),
    );
  return joined(one('{ '), some(property, 2), one(' '), depth > 0 ? some(child(), 2) : one(''), one(' };'));
}

export const mergeHistory = joined(
  one('/dts-v1/;\n', '/dts-v1/;\n', '/dts-v1/;\n/plugin/;\n'),
  one('/ { x: a { z: c { }; }; y: b@1 { u: v: w: e { }; }; };\n', '/ { x: a { c { }; }; y: b@1 { }; };\n'),
  some(
    fc.oneof(
      joined(one('/ '), body(2)),
      joined(rarely(joined(label, one(': '))), reference, one(' '), body(1)),
      joined(one('/delete-node/ ', '/omit-if-no-ref/ '), reference, one(';')),
    ),
    4,
    '\n',
  ),
);

const gap = one('', ' ', ' ');
const atom = one('A', 'B', 'F', 'G', 'V', 'E', 'a', 'b', 'k', '1', '0x2', '-', '+', '.', '@', '<', '"s"');
function phrase(depth: number, extra: string[]): fc.Arbitrary<string> {
  const inner = () => phrase(depth - 1, extra);
  const calls =
    depth > 0
      ? [
          joined(one('F', 'V', 'A', 'a'), gap, one('('), inner(), one(')')),
          joined(one('G(', 'V('), inner(), one(','), inner(), one(')')),
        ]
      : [];
  return some(joined(fc.oneof(atom, atom, ...(extra.length > 0 ? [one(...extra)] : []), ...calls), gap), 3, '');
}
const definition = (head: string, ...extra: string[]) => joined(one(`#define ${head} `), phrase(1, extra), one('\n'));

/** The expansion is turned into a string, so that every token and every space of it shows in the blob. */
export const macroSoup = joined(
  one('#define E\n#define STRING(...) #__VA_ARGS__\n#define SHOW(...) STRING(__VA_ARGS__)\n'),
  definition('A', 'k ## 1'),
  definition('B'),
  definition('F(a)', 'a', '#a', 'a ## k', '1 ## a'),
  definition('G(a, b)', 'a', 'b', 'a ## b', 'a##b##a'),
  definition('V(a, ...)', '__VA_ARGS__', '#__VA_ARGS__', ', ## __VA_ARGS__', '__VA_OPT__(k a)'),
  one('/dts-v1/;\n/ { p = SHOW('),
  phrase(2, []),
  one('); };\n'),
);

const SLIPS = [...';,{}<>()[]&:="\'/\\#@-*1ax \n', '/*', '//', '/bits/ 8', '&l', 'l:', ''];

export const mutationOf = (sources: string[]) =>
  fc.tuple(one(...sources), fc.nat(), fc.nat(2), one(...SLIPS)).map(([text, at, removed, slip]) => {
    const position = at % text.length;
    return text.slice(0, position) + slip + text.slice(position + removed);
  });
