// Installs the locked packages unless they are there already, so that every npm script works on a fresh clone.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

function isInstalled([name, version]) {
  const manifest = `node_modules/${name}/package.json`;
  return existsSync(manifest) && readJson(manifest).version === version;
}

if (!Object.entries(readJson('package.json').devDependencies).every(isInstalled)) {
  console.error('Installing packages...');
  const npmArguments = ['ci', '--include=dev', '--ignore-scripts', '--loglevel=error'];
  const { status } = spawnSync(process.execPath, [process.env.npm_execpath, ...npmArguments], { stdio: 'inherit' });
  process.exit(status ?? 1);
}
