// Real trees against cpp, dtc and fdtoverlay. TWISCOPE_CORPUS=all takes every file instead of a sample.
import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { ContextFinder, formatFinding, isError, printTree, toBlob, type Board } from '../../devicetree/src/index';
import { openProject } from '../../devicetree/src/node';
import { compile } from '../support/boards';
import { DTC_TOOLS, KERNEL, unpackKernel } from '../support/kernel';
import { kernelSources, referenceCompile, runTool, sample } from '../support/reference';
import { scratchFolder, twiscope } from '../support/scratch';

const blobOf = (board: Board) => Buffer.from(toBlob(board.tree));

async function differing(files: string[], symbols = false, kernel = KERNEL): Promise<string[]> {
  const project = openProject();
  const different = [];
  for (const file of files) {
    const reference = referenceCompile(file, symbols ? ['-@'] : [], kernel);
    const board = project.compile(file, { symbols });
    const blob = board.findings.some(isError) ? undefined : blobOf(board);
    const { output } = await reference;
    if (!blob || !output?.equals(blob)) different.push(`${file} ${board.findings.map(formatFinding)}`);
  }
  console.log(`${files.length - different.length} of ${files.length} blobs are the same, byte for byte.`);
  return different;
}

test('the command compiles every Microchip board to the same blob', async () => {
  const boards = kernelSources(/^arm\/boot\/dts\/microchip\/.*\.dts$/).map((path) => relative(KERNEL, path));
  const out = scratchFolder();
  expect(twiscope(KERNEL, 'compile', ...boards, '--out-dir', out)).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(boards.length).toBeGreaterThanOrEqual(77);
  for (const board of boards) {
    const { output } = await referenceCompile(join(KERNEL, board));
    expect(readFileSync(join(out, board.replace(/dts$/, 'dtb'))).equals(output!), board).toBe(true);
  }
});

test('boards of every architecture', async () =>
  expect(await differing(sample(kernelSources(/\.dts$/), 20))).toEqual([]));
test('boards with -@', async () => expect(await differing(sample(kernelSources(/\.dts$/), 61), true)).toEqual([]));

test('every overlay, with and without -@', async () => {
  const overlays = kernelSources(/\.dtso$/);
  expect(overlays.length).toBeGreaterThanOrEqual(105);
  expect([...(await differing(overlays)), ...(await differing(overlays, true))]).toEqual([]);
});

test('Linux 6.1, whose ARM boards are all in one folder', async () => {
  const kernel = unpackKernel('6.1');
  expect(await differing(sample(kernelSources(/\.dts$/, kernel), 40), false, kernel)).toEqual([]);
});

test('printed source compiles to the same blob', () => {
  const project = openProject();
  for (const file of sample(kernelSources(/\.dtso?$/), 40)) {
    const board = project.compile(file);
    const printed = printTree(board.tree).map(({ text }) => text);
    expect(blobOf(compile(printed.join('\n'))).equals(blobOf(board)), file).toBe(true);
  }
});

test("dtc's blobs, and the source that it makes of them, are read back to the same tree", async () => {
  const folder = scratchFolder();
  for (const file of sample(kernelSources(/\.dtso?$/), 60)) {
    const blob = (await referenceCompile(file, ['-@'])).output!;
    writeFileSync(join(folder, 'board.dtb'), blob);
    writeFileSync(
      join(folder, 'board.dts'),
      (await runTool(join(DTC_TOOLS, 'dtc'), ['-q', '-I', 'dtb', '-O', 'dts'], blob)).output!,
    );
    expect(blobOf(openProject().compile(join(folder, 'board.dtb'))).equals(blob), file).toBe(true);
    const decompiled = (await referenceCompile(join(folder, 'board.dts'))).output!;
    expect(blobOf(openProject().compile(join(folder, 'board.dts'))).equals(decompiled), file).toBe(true);
  }
});

test('overlays on their bases give the tree that fdtoverlay does', async () => {
  const project = openProject();
  const finder = new ContextFinder(project);
  const contexts = kernelSources(/\.dtso$/).flatMap((overlay) =>
    [...finder.contextsOf(project.files.canonical(overlay))].slice(0, 1),
  );
  expect(contexts.length).toBeGreaterThan(70);
  const folder = scratchFolder();
  const decompiled = async (blob: Buffer) =>
    String((await runTool(join(DTC_TOOLS, 'dtc'), ['-q', '-I', 'dtb', '-O', 'dts'], blob)).output);
  for (const [index, { board, overlays = [] }] of sample(contexts, 3).entries()) {
    const symbols = index % 2 === 0 || overlays.length > 1;
    const [base = '', ...parts] = [board, ...overlays].map((_, at) => join(folder, `${at}.dtb`));
    for (const [at, source] of [board, ...overlays].entries()) {
      writeFileSync(
        join(folder, `${at}.dtb`),
        (await referenceCompile(source, at === 0 || symbols ? ['-@'] : [])).output!,
      );
    }
    const { complaints } = await runTool(join(DTC_TOOLS, 'fdtoverlay'), [
      '-i',
      base,
      '-o',
      join(folder, 'out.dtb'),
      ...parts,
    ]);
    const ours = project.compile(board, { overlays, symbols });
    expect([complaints, ours.findings.map(formatFinding)], String(overlays)).toEqual(['', []]);
    expect(await decompiled(blobOf(ours)), String(overlays)).toBe(
      await decompiled(readFileSync(join(folder, 'out.dtb'))),
    );
  }
});

test("our own headers give the values of the kernel's", async () => {
  const project = openProject();
  const headers = [...project.files.walk(join(project.bundledHeaders, 'dt-bindings'), /\.h$/)];
  const includes = headers.map((path) => `#include <${relative(project.bundledHeaders, path)}>\n`).join('');
  const { macros } = compile(`${includes}/dts-v1/; / { };`).units[0]!;
  const uses = [...macros.values()]
    .filter(({ file }) => headers.includes(file.path))
    .map(
      ({ name, parameters }) =>
        `x-${name.toLowerCase()} = <${parameters ? [0, 1, 77, 511].map((value) => `${name}(${value})`).join(' ') : name}>;`,
    );
  const folder = scratchFolder({ 'board.dts': `${includes}/dts-v1/;\n/ {\n${uses.join('\n')}\n};\n` });
  const board = project.compile(join(folder, 'board.dts'));
  expect([board.sourceTree, uses.length > 40]).toEqual([undefined, true]);
  expect(blobOf(board)).toEqual((await referenceCompile(board.path)).output);
});
