// npm run test:editor [-- --offline] [--oldest] [--grep TEXT]: runs the suite in a VS Code that has the packaged extension.
import { build } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { unpackKernel } from '../support/kernel';
import { runOnDesktop } from './runners/desktop';
import { createSession, ROOT } from './runners/session';
import { installWorkbench, runInWorkbench } from './runners/workbench';

const LOOPBACK_ONLY = ['-n', 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh'];

/** Chromium probes the network even when told not to. Where we may, we leave it nothing but loopback. */
function rerunIsolated(): number | undefined {
  if (process.env.TWISCOPE_ISOLATED || spawnSync('unshare', [...LOOPBACK_ONLY, 'true']).status !== 0) return undefined;
  const command = [process.execPath, ...process.execArgv, ...process.argv.slice(1)];
  return (
    spawnSync('unshare', [...LOOPBACK_ONLY, ...command], {
      stdio: 'inherit',
      env: { ...process.env, TWISCOPE_ISOLATED: '1' },
    }).status ?? 1
  );
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  server.close();
  return port;
}

/** Bundles every `*.editor.ts` of this folder. */
async function bundleSuite(): Promise<string> {
  const loaders = readdirSync(__dirname)
    .filter((name) => name.endsWith('.editor.ts'))
    .sort()
    .map((name) => `require('./${name}');`);
  const outfile = join(ROOT, '.cache/editor-suite.js');
  await build({
    stdin: {
      contents: `exports.run = () => require('./suite').runSuite(() => { ${loaders.join(' ')} });`,
      resolveDir: __dirname,
    },
    outfile,
    bundle: true,
    platform: 'node',
    packages: 'external',
    sourcemap: 'inline',
  });
  return outfile;
}

async function main(): Promise<number> {
  const options = { offline: { type: 'boolean' }, oldest: { type: 'boolean' }, grep: { type: 'string' } } as const;
  const { offline, oldest = false, grep = '' } = parseArgs({ options }).values;
  const kernel = unpackKernel();
  const installation = offline ? installWorkbench(oldest) : undefined;
  const isolated = offline ? rerunIsolated() : undefined;
  if (isolated !== undefined) return isolated;

  const session = createSession();
  const debuggingPort = await freePort();
  const verdictFile = join(session.folder, 'verdict');
  const environment = {
    TWISCOPE_SUITE: JSON.stringify({
      kernel,
      debuggingPort,
      grep,
      verdictFile,
      screenshots: join(ROOT, '.cache/screenshots'),
    }),
  };
  const run = { session, suite: await bundleSuite(), debuggingPort, environment };
  const status = installation ? await runInWorkbench(installation, run) : await runOnDesktop(run, oldest);
  // The suite's own count decides, so that a window which never ran it cannot pass.
  const verdict = existsSync(verdictFile) ? readFileSync(verdictFile, 'utf8') : 'The suite did not run.';
  console.log(verdict);
  return status === 0 && /^[1-9]\d* passed, 0 failed$/.test(verdict) ? 0 : 1;
}

main().then(process.exit, (error) => {
  console.error(error);
  process.exit(1);
});
