import { build } from 'esbuild';
import { chmodSync } from 'node:fs';

const forNode = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  outdir: 'dist',
  logLevel: 'warning',
  minifyWhitespace: true,
  minifySyntax: true,
  sourcemap: 'linked',
};

await Promise.all([
  build({ ...forNode, entryPoints: { cli: 'cli/src/main.ts' }, banner: { js: '#!/usr/bin/env node' } }),
  build({ ...forNode, entryPoints: { 'debug-worker': 'debugger/src/adapter/worker.ts' } }),
  build({ ...forNode, entryPoints: { extension: 'client/src/extension.ts' }, external: ['vscode'] }),
]);
chmodSync('dist/cli.js', 0o755);
