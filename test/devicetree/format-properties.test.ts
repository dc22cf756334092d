import fc from 'fast-check';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { applyFormatEdits, formatDevicetree, planFormatting } from '../../devicetree/src/index';
import { openProject } from '../../devicetree/src/node';
import { compiled, format } from '../support/formatting';
import { fuzzing } from '../support/fuzzing';
import { boards, SPACES } from '../support/untidy-boards';

const RUNS = fuzzing(400);

const FRAGMENTS = [
  ...'{}<>[]();,=:"\'#\\/&\r',
  ...SPACES,
  'a',
  '1',
  '22',
  '&b',
  '"s"',
  'p = <',
  '>;',
  'n {',
  '};',
  '\n#if A\n',
  '\n#else\n',
  '\n#endif\n',
  '/include/',
];
const scraps = fc.array(fc.constantFrom(...FRAGMENTS), { maxLength: 12 }).map((all) => all.join(''));
const halfTyped = fc
  .tuple(boards, fc.nat(), fc.nat(3), fc.constantFrom('', ...FRAGMENTS))
  .map(
    ([text, at, removed, typed]) => text.slice(0, at % text.length) + typed + text.slice((at % text.length) + removed),
  );

const projects = [openProject(), openProject({ defines: ['A'] })];
const compiledBothWays = (text: string) =>
  projects.map((project) => {
    const path = project.files.canonical(join(tmpdir(), 'format-properties.dts'));
    project.files.setBuffer(path, text);
    return compiled(project, path);
  });

test('fuzz: a board compiles the same after all edits or any of them, whichever macros are defined', () => {
  fc.assert(
    fc.property(boards, fc.func(fc.boolean()), (text, isChosen) => {
      const before = compiledBothWays(text);
      expect(before.flatMap(({ findings }) => findings)).toEqual([]);
      const { edits, obstacle } = planFormatting(text);
      expect(obstacle).toBeUndefined();
      expect(compiledBothWays(applyFormatEdits(text, edits))).toEqual(before);
      const chosen = edits.filter(({ start }) => isChosen(start));
      expect(compiledBothWays(applyFormatEdits(text, chosen))).toEqual(before);
    }),
    RUNS,
  );
});

test('fuzz: a slip of the keyboard that still compiles keeps its tree', () => {
  fc.assert(
    fc.property(halfTyped, (text) => {
      const after = compiledBothWays(format(text));
      compiledBothWays(text).forEach((before, index) => before.blob && expect(after[index]).toEqual(before));
    }),
    RUNS,
  );
});

test('fuzz: edits are in order and touch only white space, and a second run finds none', () => {
  fc.assert(
    fc.property(fc.oneof(boards, halfTyped, scraps), (text) => {
      const edits = formatDevicetree(text);
      const misfits = edits.filter(
        ({ start, end, newText }, index) =>
          start < (edits[index - 1]?.end ?? 0) || /\S/.test(text.slice(start, end) + newText),
      );
      expect(misfits).toEqual([]);
      const once = applyFormatEdits(text, edits);
      expect(format(once)).toBe(once);
    }),
    { ...RUNS, numRuns: 3 * RUNS.numRuns },
  );
});
