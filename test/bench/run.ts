// npm run bench [-- NAME...]: runs every NAME.bench.ts of this folder, one after another. Each default-exports its run.
import { readdirSync } from 'node:fs';
import { cpus, loadavg } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

async function main() {
  const all = readdirSync(__dirname).flatMap((file) => /^(.*)\.bench\.ts$/.exec(file)?.[1] ?? []);
  const names = process.argv.length > 2 ? process.argv.slice(2) : all.sort();
  const unknown = names.find((name) => !all.includes(name));
  if (unknown) throw new Error(`There is no benchmark ${unknown}. There are: ${all.join(', ')}.`);
  console.log(`${cpus().length} x ${cpus()[0]?.model}, Node ${process.version}, load ${loadavg()[0]?.toFixed(1)}`);
  for (const name of names) {
    console.log(`\n## ${name}\n`);
    const { default: exported } = await import(pathToFileURL(join(__dirname, `${name}.bench.ts`)).href);
    // tsx wraps a CommonJS module's exports once more.
    await (exported.default ?? exported)();
  }
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
