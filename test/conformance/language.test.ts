// Our reading of the source language against cpp and dtc themselves.
import fc from 'fast-check';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { FINDING_CODES, formatFinding, isError, toBlob } from '../../devicetree/src/index';
import { openProject } from '../../devicetree/src/node';
import { inRoot } from '../support/boards';
import { ACCEPTED, NEIGHBOURS, REFUSED } from '../support/corner-cases';
import { FUZZ_TIME_LIMIT_MS, fuzzing } from '../support/fuzzing';
import { macroSoup, mergeHistory, mutationOf } from '../support/generated-sources';
import { referenceCompile } from '../support/reference';
import { scratchFolder } from '../support/scratch';
import { STRUCTURE_MISTAKES } from '../support/structure-mistakes';

/** A slip in these directives soon meets a difference that docs/editing.md lists. */
const KNOWN_DIFFERENCES = /#line|#ident/;

/** Returns whether both accept it. */
async function compare(folder: string, text: string, symbols = false): Promise<boolean> {
  const path = join(folder, 'board.dts');
  writeFileSync(path, text);
  const reference = await referenceCompile(path, symbols ? ['-@'] : []);
  const { tree, findings } = openProject().compile(path, { symbols });
  const errors = findings.filter(isError).map(formatFinding);
  const blob = errors.length > 0 ? undefined : Buffer.from(toBlob(tree)).toString('latin1');
  // dtc stumbles over a few trees that it has already accepted.
  if (reference.crashed) return false;
  expect(blob, `${text}\n${errors.join('\n')}\n${reference.complaints}`).toBe(reference.output?.toString('latin1'));
  return blob !== undefined;
}

describe('corner cases', () => {
  test.each(Object.entries(ACCEPTED))('accepted: %s', async (_, text) => {
    const folder = scratchFolder(NEIGHBOURS);
    expect([
      await compare(folder, text),
      await compare(folder, text, true),
      await compare(folder, text.replaceAll('\n', '\r\n')),
    ]).toEqual([true, true, true]);
  });
  test.each(Object.entries(REFUSED))('refused: %s', async (_, text) =>
    expect(await compare(scratchFolder(NEIGHBOURS), text)).toBe(false),
  );
});

describe('generated sources', () => {
  const { numRuns, seed } = fuzzing(150);
  test.each([
    ['histories of merges and deletions', mergeHistory],
    ['macros that call each other', macroSoup],
    [
      'corner cases with a slip in them',
      mutationOf(Object.values(ACCEPTED).filter((text) => !KNOWN_DIFFERENCES.test(text))),
    ],
  ])(
    '%s',
    async (_, sources) => {
      const folder = scratchFolder(NEIGHBOURS);
      let accepted = 0;
      const agree = async (text: string, symbols: boolean) =>
        void (accepted += Number(await compare(folder, text, symbols)));
      await fc.assert(fc.asyncProperty(sources, fc.boolean(), agree), { numRuns, seed });
      // Agreeing only on refusals would prove little.
      expect(accepted).toBeGreaterThan(numRuns / 10);
    },
    FUZZ_TIME_LIMIT_MS,
  );
});

test.each(STRUCTURE_MISTAKES)('dtc warns of $code too: $text', async ({ code, text }) => {
  const path = join(scratchFolder({ 'board.dts': inRoot(text) }), 'board.dts');
  const { complaints } = await referenceCompile(path, ['-Wunique_unit_address_if_enabled']);
  const checks = FINDING_CODES[code].dtc!.replace(' and the like', '').split(', ');
  expect(complaints).toMatch(new RegExp(`Warning \\((${checks.join('|').replaceAll('*', '\\w+')})\\): /`));
});
