import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

const WRITTEN = '/{model="café";};\r\n';
const STYLED = '/ {\r\n\tmodel = "café";\r\n};\r\n';

/** Runs `twiscope format` in a folder with these files. */
function formatIn(files: Record<string, string | Buffer>, ...args: string[]) {
  const cwd = mkdtempSync(join(tmpdir(), 'twiscope-format-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  const command = [join(__dirname, '../../dist/cli.js'), 'format', ...args];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd, encoding: 'utf8' });
  return { status, stdout, stderr, read: (name: string) => readFileSync(join(cwd, name)) };
}

test('rewrites the sources of a folder and lists those that changed', () => {
  const result = formatIn({ 'a.dts': WRITTEN, 'b.dtsi': STYLED, 'c.overlay': WRITTEN, 'd.h': WRITTEN }, '.');
  expect(result).toMatchObject({ status: 0, stdout: 'a.dts\nc.overlay\n', stderr: '' });
  expect(['a.dts', 'c.overlay', 'd.h'].map((name) => String(result.read(name)))).toEqual([STYLED, STYLED, WRITTEN]);
});

test('--check writes nothing, and fails only if a file would change', () => {
  const result = formatIn({ 'a.dts': WRITTEN }, '--check', 'a.dts');
  expect(result).toMatchObject({ status: 1, stdout: 'a.dts\n' });
  expect(String(result.read('a.dts'))).toBe(WRITTEN);
  expect(formatIn({ 'a.dts': STYLED }, '--check', 'a.dts')).toMatchObject({ status: 0, stdout: '' });
});

test('keeps the encoding and the byte-order mark', () => {
  const saved = (text: string) => ({
    'latin1.dts': Buffer.from(text, 'latin1'),
    'marked.dts': Buffer.from(`\ufeff${text}`),
    'little.dts': Buffer.from(`\ufeff${text}`, 'utf16le'),
    'big.dts': Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  });
  const { read } = formatIn(saved(WRITTEN), '.');
  for (const [name, bytes] of Object.entries(saved(STYLED))) expect(read(name), name).toEqual(bytes);
});

test('leaves a broken file, names the place, and goes on', () => {
  const broken = '/{\n  a=<1>\n};';
  const result = formatIn({ 'a.dts': broken, 'b.dts': WRITTEN }, 'a.dts', 'b.dts');
  expect(result).toMatchObject({ status: 1, stdout: 'b.dts\n' });
  expect(result.stderr).toContain('a.dts:2:4: This property has no ";".');
  expect(String(result.read('a.dts'))).toBe(broken);
});

test('a file that is missing, or that could not be saved as it was, is unusable', () => {
  const halfSurrogate = Buffer.from('\ufeff/{a="\ud800";};', 'utf16le');
  const result = formatIn({ 'a.dts': halfSurrogate }, 'missing.dts', 'a.dts');
  expect(result.status).toBe(2);
  expect(result.stderr).toMatch(/missing\.dts does not exist.*\n.*a\.dts is not valid in its own encoding/);
  expect(result.read('a.dts')).toEqual(halfSurrogate);
});
