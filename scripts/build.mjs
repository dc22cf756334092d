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

const forPage = { ...forNode, platform: 'browser', target: 'chrome120', format: 'iife', sourcemap: false };
const PAGE = 'client/src/debug/timeline/page';

await Promise.all([
  build({ ...forNode, entryPoints: { cli: 'cli/src/main.ts' }, banner: { js: '#!/usr/bin/env node' } }),
  build({ ...forNode, entryPoints: { 'debug-worker': 'debugger/src/adapter/worker.ts' } }),
  build({ ...forNode, entryPoints: { 'explore-worker': 'debugger/src/adapter/explore-worker.ts' } }),
  build({
    ...forPage,
    entryPoints: ['main.ts', 'timeline.css'].map((name) => ({ in: `${PAGE}/${name}`, out: 'timeline' })),
  }),
  build({ ...forNode, entryPoints: { extension: 'client/src/extension.ts' }, external: ['vscode'] }),
]);
chmodSync('dist/cli.js', 0o755);
