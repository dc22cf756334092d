import { split } from 'shlex';
import { type Action, UsageError } from './command';
import { COMMANDS } from './commands';
import { suggest } from './suggest';

export interface Statement {
  /** From 1. */
  line: number;
  /** Without its comment. */
  text: string;
  words: string[];
  action: Action;
}

/** Lines and columns count from 1. */
export interface ScenarioProblem {
  line: number;
  column: number;
  endColumn: number;
  message: string;
}

export interface Scenario {
  statements: Statement[];
  problems: ScenarioProblem[];
}

/** These mean the same on either side of the `board` line. */
const BEFORE_BOARD = ['echo', 'clock', 'revert', 'patch'];

/** Finds where each word lies, or the comment. What a word means once unquoted is left to shlex. */
const WORD = /#.*|(?:[^\s'"\\]|\\.?|'[^']*'?|"(?:[^"\\]|\\.?)*"?)+/g;

/** As they are written, with their quotes. */
export function wordsOfLine(line: string): { text: string; start: number }[] {
  return [...line.matchAll(WORD)].flatMap(({ 0: text, index }) => (text.startsWith('#') ? [] : { text, start: index }));
}

function unquote(text: string, word: number): string {
  try {
    return /['"\\]/.test(text) ? split(text).join('') : text;
  } catch {
    throw new UsageError('a quote or an escape is not closed', word - 1);
  }
}

function parseCommand([name = '', ...words]: readonly string[], earlier: readonly Statement[]): Action {
  const command = COMMANDS.find((candidate) => candidate.name === name);
  if (!command) {
    const names = COMMANDS.map((candidate) => candidate.name);
    throw new UsageError(
      `unknown command '${name}'${suggest(name, names) || `; the commands are ${names.join(', ')}`}`,
      -1,
    );
  }
  const action = command.parse(words);
  if (name === 'board' && earlier.some(({ words }) => !BEFORE_BOARD.includes(words[0] ?? '')))
    throw new UsageError(`board comes once, and only ${BEFORE_BOARD.join(', ')} can precede it`, -1);
  return action;
}

/** Never throws: each line that cannot be understood gives one problem. */
export function parseScenario(source: string): Scenario {
  const statements: Statement[] = [];
  const problems: ScenarioProblem[] = [];
  source.split(/\r\n?|\n/).forEach((text, index) => {
    const line = index + 1;
    const spans = wordsOfLine(text);
    const [first] = spans;
    const last = spans.at(-1);
    if (!first || !last) return;
    try {
      const words = spans.map((word, position) => unquote(word.text, position));
      const action = parseCommand(words, statements);
      if (words[0] === 'expect' && statements.length + problems.length === 0)
        throw new UsageError('there is no command before this to check', -1);
      statements.push({ line, text: text.slice(first.start, last.start + last.text.length), words, action });
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      const culprit = error.word === undefined ? undefined : spans[error.word + 1];
      const end = culprit ?? last;
      problems.push({
        line,
        column: (culprit ?? first).start + 1,
        endColumn: end.start + end.text.length + 1,
        message: error.message,
      });
    }
  });
  return { statements, problems };
}
