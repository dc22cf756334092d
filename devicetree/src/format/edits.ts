/** Offsets are into the text that was formatted, in UTF-16 units. */
export interface FormatEdit {
  start: number;
  end: number;
  newText: string;
}

/** The edits must be in order and must not overlap. */
export function applyFormatEdits(text: string, edits: readonly FormatEdit[]): string {
  let result = '';
  let copied = 0;
  for (const { start, end, newText } of edits) {
    result += text.slice(copied, start) + newText;
    copied = end;
  }
  return result + text.slice(copied);
}

/** Adds the edit that makes `after` of the `before` at `start`, without what the two share at either end. */
export function addEdit(edits: FormatEdit[], start: number, before: string, after: string): void {
  if (before === after) return;
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  // An editor has no position between the two characters of a CRLF.
  if (before[head - 1] === '\r') head--;
  let tail = 0;
  while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  if (before[before.length - tail - 1] === '\r' && tail > 0) tail--;
  edits.push({
    start: start + head,
    end: start + before.length - tail,
    newText: after.slice(head, after.length - tail),
  });
}
