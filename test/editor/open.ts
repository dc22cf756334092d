// npm run editor [-- --offline]: opens a copy of the examples in a VS Code that has the packaged extension.
import { parseArgs } from 'node:util';
import { openOnDesktop } from './runners/desktop';
import { createSession } from './runners/session';
import { installWorkbench, serveWorkbench } from './runners/workbench';

async function main() {
  const { values } = parseArgs({ options: { offline: { type: 'boolean' } } });
  const session = createSession();
  console.log('The examples open as a copy, which goes when VS Code ends.');
  if (!values.offline) return openOnDesktop(session);
  const origin = await serveWorkbench(installWorkbench(false), session);
  console.log(`Open ${origin}/?folder=${encodeURIComponent(session.workspace)} in a browser. Ctrl+C ends it.`);
}

main().catch((error) => {
  console.error(`${error}\nWithout internet, use: npm run editor -- --offline`);
  process.exit(1);
});
