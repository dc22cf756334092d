import fc from 'fast-check';
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { applyFormatEdits, filesOf, planFormatting } from '../../devicetree/src/index';
import { openProject } from '../../devicetree/src/node';
import { compiled, format } from '../support/formatting';
import { KERNEL } from '../support/kernel';
import { kernelSources, referenceCompile, runTool, sample } from '../support/reference';
import { boards as untidyBoards } from '../support/untidy-boards';

const SOURCES = /\.dts[io]?$/;
const BOARDS = /\.dtso?$/;

function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'twiscope-format-')));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

test('every source can be formatted, and formatting twice changes nothing more', () => {
  const files = sample(kernelSources(SOURCES), 15);
  expect(files.length).toBeGreaterThan(300);
  const failures = files.filter((file) => {
    const text = readFileSync(file, 'utf8');
    const { edits, obstacle } = planFormatting(text);
    return obstacle ?? planFormatting(applyFormatEdits(text, edits)).edits.length > 0;
  });
  expect(failures).toEqual([]);
});

test('a board compiles the same with all its sources formatted', () => {
  const [original, formatted] = [openProject(), openProject()];
  const seen = new Set<string>();
  const failures = sample(kernelSources(BOARDS), 30).filter((board) => {
    for (const { path, text } of filesOf(original.compile(board))) {
      if (SOURCES.test(path) && !seen.has(path)) formatted.files.setBuffer(path, format(text));
      seen.add(path);
    }
    expect(filesOf(formatted.compile(board))[0]!.text).toBe(format(readFileSync(board, 'utf8')));
    const [before, after] = [compiled(original, board), compiled(formatted, board)];
    return !before.blob || before.blob !== after.blob || String(before.findings) !== String(after.findings);
  });
  expect(formatted.files.bufferPaths.length).toBeGreaterThan(300);
  expect(failures).toEqual([]);
});

test('cpp and dtc give the same blob from a copy of the tree that the command has formatted', async () => {
  const copy = scratchFolder();
  for (const folder of ['arch', 'scripts/dtc/include-prefixes']) {
    cpSync(join(KERNEL, folder), join(copy, folder), { recursive: true, verbatimSymlinks: true });
  }
  symlinkSync(join(KERNEL, 'include'), join(copy, 'include'));

  const boards = sample(kernelSources(BOARDS), 60).map((board) => relative(KERNEL, board));
  const project = openProject();
  const used = boards.flatMap((board) => filesOf(project.compile(join(copy, board))).map(({ path }) => path));
  const sources = [...new Set(used)].filter((path) => SOURCES.test(path) && path.startsWith(copy));
  const { output, complaints } = await runTool(process.execPath, [
    join(__dirname, '../../dist/cli.js'),
    'format',
    ...sources,
  ]);
  expect(complaints).toBe('');
  expect(String(output).split('\n').length).toBeGreaterThan(50);

  for (const board of boards) {
    const [before, after] = await Promise.all(
      [KERNEL, copy].map((tree) => referenceCompile(join(tree, board), [], tree)),
    );
    expect(after!.output?.equals(before!.output!), board).toBe(true);
  }
});

test('cpp and dtc give the same blob from generated boards', async () => {
  const path = join(scratchFolder(), 'board.dts');
  const blobOf = async (text: string) => {
    writeFileSync(path, text);
    const { output, complaints } = await referenceCompile(path, ['-@']);
    expect(output, `${text}\n${complaints}`).toBeDefined();
    return output!.toString('latin1');
  };
  for (const text of sample(fc.sample(untidyBoards, { seed: 1, numRuns: 1000 }), 12)) {
    expect(await blobOf(format(text)), text).toBe(await blobOf(text));
  }
});

const WELL_KEPT = [
  /qcom\/(x1e80100|sm8[56]50)/,
  /microchip\/(at91-)?sama[57]/,
  /renesas\/r8a779[gh]/,
  /rockchip\/rk3588/,
];

test.each(WELL_KEPT)('%s: few lines change, and mangled white space comes back', (family) => {
  const linesOf = (text: string) => text.split('\n').filter((line) => line !== '');
  let [total, changed, unrestored] = [0, 0, 0];
  for (const file of kernelSources(family).filter((path) => SOURCES.test(path))) {
    const text = readFileSync(file, 'utf8');
    const mangled = text
      .replace(/^[ \t]+/gm, (_, offset: number) => ' '.repeat(offset % 4))
      .replace(/ = (?=[<"])/g, '=')
      .replace(/>, </g, ' >,< ')
      .replace(/ \{$/gm, '{')
      .replace(/;$/gm, ' ; ');
    const missingFrom = (result: string) => {
      const lines = new Set(linesOf(result));
      return linesOf(text).filter((line) => !lines.has(line)).length;
    };
    total += linesOf(text).length;
    changed += missingFrom(format(text));
    unrestored += missingFrom(format(mangled));
  }
  expect(total).toBeGreaterThan(4000);
  expect(changed / total).toBeLessThan(0.01);
  expect(unrestored / total).toBeLessThan(0.02);
});
