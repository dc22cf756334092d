// The command as someone outside the checkout gets it.
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { KERNEL } from '../support/kernel';
import { CLI, scratchFolder } from '../support/scratch';

const ROOT = join(__dirname, '../..');
/** npm hands its own settings down, and they would make the inner npm work in this checkout. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(config_local_prefix|package_|lifecycle_)/.test(name)),
);
const run = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

function expectWorkingCommand(source: string) {
  const folder = scratchFolder({ 'package.json': '{}' });
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', source);
  cpSync(join(folder, 'node_modules/twiscope/examples'), join(folder, 'my examples'), { recursive: true });
  const twiscope = join(folder, 'node_modules/.bin/twiscope');
  expect(run(folder, twiscope, 'run', 'my examples/page-write.twi')).toContain('0xa0 0xa1');
  const withKernel = ['--drivers', 'kernel', '--kernel', KERNEL];
  expect(run(folder, twiscope, 'run', 'my examples/page-write.twi', ...withKernel)).toContain('0xa0 0xa1');
  expect(run(folder, twiscope, 'dmas', 'my examples/board.dts')).toContain('TWIHS1 transmit');
}

test('installs from the packed tarball', () => {
  const folder = scratchFolder();
  // The suite has just built it, and another build would rewrite files under the other tests.
  const [{ filename }] = JSON.parse(
    run(ROOT, 'npm', 'pack', '--json', '--ignore-scripts', '--pack-destination', folder),
  );
  expectWorkingCommand(join(folder, filename));
});

test('installs from a git URL, which takes what is committed', () =>
  expectWorkingCommand(`git+${pathToFileURL(ROOT).href}#${run(ROOT, 'git', 'rev-parse', 'HEAD').trim()}`));

test("serves Neovim with the manual's configuration", () => {
  const [, configuration] = /```lua\n([^]*?)```/.exec(readFileSync(join(ROOT, 'docs/editing.md'), 'utf8'))!;
  const folder = scratchFolder({ 'init.lua': configuration! });
  cpSync(join(ROOT, 'examples'), folder, { recursive: true });
  symlinkSync(CLI, join(folder, 'twiscope'));
  writeFileSync(
    join(folder, 'ask.lua'),
    `vim.wait(30000, function() return #vim.diagnostic.get(0) > 0 end)
     vim.fn.search('PERID')
     local hover = select(2, next(vim.lsp.buf_request_sync(0, 'textDocument/hover', vim.lsp.util.make_position_params(), 30000)))
     io.stdout:write(vim.diagnostic.get(0)[1].code, '\\n', hover.result.contents.value)`,
  );
  const home = { HOME: folder, PATH: `${folder}${delimiter}${process.env.PATH}` };
  const args = ['--headless', '-n', '-u', 'init.lua', 'wrong-request.dts', '+luafile ask.lua', '+qa!'];
  expect(execFileSync('nvim', args, { cwd: folder, env: home, encoding: 'utf8', timeout: 120_000 })).toMatch(
    /^dma-wrong-request\n[^]*PERID 6: SPI0 transmit/,
  );
});
