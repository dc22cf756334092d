// What cpp and dtc make of a source, run as the kernel's build runs them.
import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DTC_TOOLS, KERNEL } from './kernel';

export interface Outcome {
  /** Absent when the tool refused. */
  output?: Buffer;
  complaints: string;
  crashed: boolean;
}

export function runTool(command: string, args: string[], input?: Buffer): Promise<Outcome> {
  return new Promise((resolve, reject) => {
    const child = execFile(command, args, { encoding: 'buffer', maxBuffer: 1 << 28 }, (error, output, stderr) => {
      if (typeof error?.code === 'string') reject(error);
      else
        resolve({ output: error ? undefined : output, complaints: stderr.toString(), crashed: Boolean(error?.signal) });
    });
    // dtc stops reading at its first syntax error.
    child.stdin!.on('error', () => undefined).end(input);
  });
}

export async function referenceCompile(file: string, dtcFlags: string[] = [], kernel = KERNEL): Promise<Outcome> {
  const prefixes = join(kernel, 'scripts/dtc/include-prefixes');
  const cppFlags = ['-E', '-nostdinc', '-I', prefixes, '-undef', '-D__DTS__', '-x', 'assembler-with-cpp'];
  const preprocessed = await runTool('gcc', [...cppFlags, file]);
  if (!preprocessed.output) return preprocessed;
  const flags = ['-b', '0', '-O', 'dtb', '-i', dirname(file), '-i', prefixes, ...dtcFlags];
  return runTool(join(DTC_TOOLS, 'dtc'), flags, preprocessed.output);
}

/** The tree's devicetree files with a matching name, in a fixed order. */
export function kernelSources(pattern: RegExp, kernel = KERNEL): string[] {
  const arch = join(kernel, 'arch');
  return readdirSync(arch, { recursive: true, encoding: 'utf8' })
    .filter((path) => pattern.test(path))
    .sort()
    .map((path) => join(arch, path));
}

/** CI takes every `step`-th; TWISCOPE_CORPUS=all takes them all. */
export function sample<Item>(items: Item[], step: number): Item[] {
  return process.env.TWISCOPE_CORPUS === 'all' ? items : items.filter((_, index) => index % step === 0);
}
