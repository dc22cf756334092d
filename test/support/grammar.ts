// Runs a TextMate grammar of syntaxes/ in the engine that VS Code uses.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { createOnigScanner, createOnigString, loadWASM } from 'vscode-oniguruma';
import { INITIAL, parseRawGrammar, Registry } from 'vscode-textmate';

export async function loadGrammar(name: string) {
  await loadWASM(readFileSync(createRequire(__filename).resolve('vscode-oniguruma/release/onig.wasm')));
  const path = join(__dirname, '../../syntaxes', name);
  const registry = new Registry({
    onigLib: Promise.resolve({ createOnigScanner, createOnigString }),
    loadGrammar: () => Promise.resolve(undefined),
  });
  const grammar = await registry.addGrammar(parseRawGrammar(readFileSync(path, 'utf8'), path));

  /** Scopes run from the outermost, without the grammar's own. `open` counts the rules that the text leaves open. */
  return (text: string) => {
    let state = INITIAL;
    const tokens = text.split('\n').flatMap((line) => {
      const result = grammar.tokenizeLine(line, state);
      state = result.ruleStack;
      return result.tokens.map((token) => ({
        text: line.slice(token.startIndex, token.endIndex),
        scopes: token.scopes.slice(1),
      }));
    });
    return { tokens, open: state.depth - 1 };
  };
}
