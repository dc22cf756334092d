// The built command, server and adapter on Windows: backslashes, two drives, and names in any case.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import type { Hover, Location } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { AdapterClient } from '../support/adapter-client';
import { LanguageClient, positionOf } from '../support/language-client';

const CLI = join(__dirname, '../../dist/cli.js');
const KERNEL = process.env.KERNEL!;
const BOARDS = join(KERNEL, 'arch/arm/boot/dts/microchip');
const PATIENCE = { timeout: 60_000 };

const folder = mkdtempSync(join(realpathSync.native(tmpdir()), 'My Bóards '));
cpSync(join(__dirname, '../../examples'), folder, { recursive: true });
after(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
const at = (name: string) => join(folder, name);
/** As VS Code spells a path. */
const withSmallDrive = (path: string) => path.replace(/^[A-Z]/, (drive) => drive.toLowerCase());
const twiscope = (...args: string[]) => spawnSync(process.execPath, [CLI, ...args], { cwd: folder, encoding: 'utf8' });

test('this is Windows, and the kernel is on another drive', () =>
  assert.deepEqual([process.platform, folder[0], KERNEL[0]], ['win32', 'C', 'Z']));

test('check names files in text, JSON and SARIF', () => {
  const path = withSmallDrive(at('wrong-request.dts'));
  assert.match(twiscope('check', path).stdout, /^wrong-request\.dts:7:43: error/);
  assert.equal(JSON.parse(twiscope('check', '--format', 'json', '.\\wrong-request.dts').stdout)[0].line, 7);
  const { runs } = JSON.parse(twiscope('check', '--format', 'sarif', '.', join(BOARDS, 'at91sam9rlek.dts')).stdout);
  const uris = JSON.stringify(runs[0].results).match(/(?<="uri":")[^"]*/g)!;
  assert.ok(uris.includes('wrong-request.dts'), uris.join());
  assert.ok(
    uris.some((uri) => /^file:\/\/\/Z:\/.*\/at91sam9rl\.dtsi$/i.test(uri)),
    uris.join(),
  );
});

test('compile keeps each path under --out-dir, and replaces an older blob', () => {
  cpSync(at('sama5d2-lite.dtsi'), at('sub/sama5d2-lite.dtsi'));
  cpSync(at('board.dts'), at('sub/board.dts'));
  for (let round = 0; round < 2; round++) {
    const { status, stderr } = twiscope(
      'compile',
      'sub\\board.dts',
      join(BOARDS, 'at91-sama7g5ek.dts'),
      '--out-dir',
      'out',
    );
    assert.equal(status, 0, stderr);
  }
  assert.ok(existsSync(at('out/sub/board.dtb')));
});

test("a board of one's own takes the kernel from the other drive, and runs", () => {
  writeFileSync(at('mine.dts'), '#include "at91-sama5d2_xplained.dts"\r\n');
  writeFileSync(at('mine.twi'), 'board mine.dts\r\ni2cget -y 1 0x54 0\r\n');
  const { stdout, stderr } = twiscope('run', 'mine.twi', '--kernel', KERNEL, '--trace', 'traces\\mine.jsonl');
  assert.equal(stdout, '0xff\n', stderr);
  assert.match(readFileSync(at('traces/mine.jsonl'), 'utf8'), /"i2c1\.CR"/);
});

test('an input is not overwritten under another case', () => {
  assert.equal(twiscope('run', 'page-write.twi', '--trace', 'PAGE-WRITE.TWI').status, 2);
  assert.equal(twiscope('compile', 'board.dts', '-o', 'Board.DTS').status, 2);
});

test('explore finds the race, on its workers', () =>
  assert.match(twiscope('explore', 'fixes\\txcomp-race.twi').stdout, /\[early-success\]/));

test("the server keeps VS Code's URIs, and sees an unsaved include whatever its case", PATIENCE, async (context) => {
  const client = new LanguageClient([CLI, 'lsp', '--stdio']);
  context.after(() => client.stop());
  client.uriOf = (path) => URI.file(path).toString();
  await client.initialize(folder);
  const [board, included] = [at('board.dts'), at('sama5d2-lite.dtsi')];
  const text = readFileSync(board, 'utf8').replace('sama5d2-lite', 'SAMA5D2-Lite');
  client.open(board, text);
  assert.deepEqual(await client.published(board), []);
  const [place] = await client.ask<Location[]>('definition', board, { position: positionOf(text, '&i2c1') });
  assert.match(place!.uri, /^file:\/\/\/c%3A\/.*\/sama5d2-lite\.dtsi$/);

  client.open(included, readFileSync(included, 'utf8').replace('i2c1:', 'renamed:'));
  const [finding] = await client.published(board, ({ diagnostics }) => diagnostics.length > 0);
  assert.equal(finding!.code, 'unknown-label');

  const soc = join(BOARDS, 'sama5d2.dtsi');
  const position = positionOf(client.open(soc), 'AT91_XDMAC_DT_PERID(2)');
  assert.match(JSON.stringify(await client.ask<Hover>('hover', soc, { position })), /TWIHS1 transmit/);
});

test('the adapter stops on a line that is named with the other case of the drive', PATIENCE, async (context) => {
  const client = new AdapterClient();
  context.after(() => client.close());
  const program = at('page-write.twi');
  const line =
    readFileSync(program, 'utf8')
      .split('\n')
      .findIndex((text) => text.startsWith('i2ctransfer')) + 1;
  await client.open({ program });
  await client.setBreakpointsRequest({ source: { path: withSmallDrive(program) }, breakpoints: [{ line }] });
  assert.equal((await client.run())?.reason, 'breakpoint');
  await client.breakOn('write i2c1.CR');
  await client.run();
  assert.equal((await client.frames()).at(-1)!.source!.path!.toLowerCase(), program.toLowerCase());
});
