import { expect } from 'vitest';
import type { CheckOptions } from '../../devicetree/src/index';
import { applyEdits, brief, findingsOf } from './boards';

/** Each expected finding is "severity code: the text that it points at". */
export function checkFindings(board: string, expected: string[], options?: CheckOptions) {
  expect(findingsOf(board, {}, options).map(brief)).toEqual(expected);
}

export const messageOf = (board: string) => findingsOf(board)[0]?.message;

/** The first finding's fix gives `fixed`, which has no findings. */
export function checkFix(board: string, fixed: string) {
  const fix = findingsOf(board)[0]?.fixes?.[0];
  expect(fix && applyEdits(board, fix.edits)).toBe(fixed);
  checkFindings(fixed, []);
}
