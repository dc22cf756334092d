import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadGrammar } from '../support/grammar';
import { kernelSources, sample } from '../support/reference';

test('the grammar gives a scope to all of a kernel file, and ends it in the top-level state', async () => {
  const tokenize = await loadGrammar('devicetree.tmLanguage.json');
  const files = sample(kernelSources(/\.dts[io]?$/), 25);
  expect(files.length).toBeGreaterThan(150);
  const problems = files.flatMap((file) => {
    const { tokens, open } = tokenize(readFileSync(file, 'utf8'));
    const unknown = tokens.find(({ text, scopes }) => scopes.length === 0 && text.trim() !== '');
    return open > 0 ? [`${file} leaves a rule open`] : unknown ? [`${file}: no scope for ${unknown.text}`] : [];
  });
  expect(problems).toEqual([]);
});
