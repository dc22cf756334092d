import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

const packages = (...names) => names.map((name) => `(^|/)${name}/src(/|$)`);
const debuggerLayers = (...names) => names.map((name) => `^(\\.\\./)+${name}(/|$)`);
const PROTOCOLS = ['^vscode$', '^vscode-language', '^@vscode/debug'];
// The library is used through its index, so that its inside can change.
const LIBRARY_INTERNALS = 'devicetree/src/(?!index$|node$)';
const OUTSIDE_DEBUGGER = [...packages('cli', 'client', 'server'), LIBRARY_INTERNALS];
const ABOVE_KERNEL = debuggerLayers('board', 'scenario', 'analysis', 'adapter');

/** Holds the import arrows of docs/architecture.md. */
function forbid(files, patterns, ignores = []) {
  const message = 'Imports run one way: see docs/architecture.md.';
  return {
    files,
    ignores,
    rules: { 'no-restricted-imports': ['error', { patterns: patterns.map((regex) => ({ regex, message })) }] },
  };
}

export default defineConfig(
  { ignores: ['dist', '.cache', '.vscode-test'] },
  js.configs.recommended,
  typescript.configs.strict,
  typescript.configs.stylistic,
  {
    rules: {
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  { files: ['**/*.mjs'], languageOptions: { globals: { process: 'readonly', console: 'readonly' } } },
  {
    files: ['*/src/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-unsafe-argument': 'error',
      '@typescript-eslint/no-unsafe-assignment': 'error',
      '@typescript-eslint/no-unsafe-call': 'error',
      '@typescript-eslint/no-unsafe-member-access': 'error',
      '@typescript-eslint/no-unsafe-return': 'error',
    },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },

  forbid(['devicetree/src/**'], [...packages('cli', 'client', 'server', 'debugger'), ...PROTOCOLS]),
  forbid(
    ['devicetree/src/**'],
    [...packages('cli', 'client', 'server', 'debugger'), ...PROTOCOLS, '^node:(fs|os|child_process)'],
    ['devicetree/src/node.ts'],
  ),
  forbid(['server/src/**'], [...packages('cli', 'client', 'debugger'), LIBRARY_INTERNALS, '^vscode$']),
  forbid(
    ['server/src/scenario/**'],
    [...packages('cli', 'client'), 'debugger/src/(?!index$)', LIBRARY_INTERNALS, '^vscode$'],
  ),
  forbid(['cli/src/**'], [...packages('client'), LIBRARY_INTERNALS, '^vscode$']),
  forbid(['client/src/**'], [...packages('cli', 'devicetree'), '(^|/)(server|debugger)/src/(?!(.*/)?protocol$)']),
  forbid(['debugger/src/**'], [...OUTSIDE_DEBUGGER, ...PROTOCOLS, ...debuggerLayers('adapter')]),
  forbid(['debugger/src/adapter/**'], [...OUTSIDE_DEBUGGER, '^vscode$']),
  forbid(
    ['debugger/src/kernel/**', 'debugger/src/native/**'],
    [...OUTSIDE_DEBUGGER, ...PROTOCOLS, ...ABOVE_KERNEL, ...debuggerLayers('hardware')],
  ),
  forbid(
    ['debugger/src/hardware/**'],
    [
      ...OUTSIDE_DEBUGGER,
      ...packages('devicetree'),
      ...PROTOCOLS,
      ...ABOVE_KERNEL,
      ...debuggerLayers('kernel', 'native'),
    ],
  ),
  forbid(
    ['debugger/src/engine/**'],
    [
      ...OUTSIDE_DEBUGGER,
      ...packages('devicetree'),
      ...PROTOCOLS,
      ...ABOVE_KERNEL,
      ...debuggerLayers('hardware', 'kernel', 'native'),
    ],
  ),
);
