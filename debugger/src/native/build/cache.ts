import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync, utimesSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

const KEPT_FOR_MS = 14 * 24 * 3600 * 1000;

/** What was built before, as one folder for each set of inputs. Any number of processes may share it. */
export class BuildCache {
  readonly folder = resolve(
    process.env.TWISCOPE_CACHE || join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'twiscope'),
    'drivers',
  );

  /** Answers the folder of these inputs. If there is none yet, `fill` makes it, and nothing is kept if that throws. */
  provide(inputs: unknown, fill: (folder: string) => void): string {
    const entry = join(this.folder, createHash('sha256').update(JSON.stringify(inputs)).digest('hex').slice(0, 32));
    if (existsSync(entry)) {
      utimesSync(entry, new Date(), new Date());
      return entry;
    }
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    const staging = mkdtempSync(`${entry}.`);
    try {
      fill(staging);
      renameSync(staging, entry);
    } catch (error) {
      rmSync(staging, { recursive: true, force: true });
      // Another process may have got there first.
      if (!existsSync(entry)) throw error;
    }
    return entry;
  }

  dropUnused(): void {
    for (const name of readdirSync(this.folder).filter((entry) => /^[0-9a-f]{32}(\.|$)/.test(entry))) {
      const path = join(this.folder, name);
      const usedAt = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
      if (Date.now() - usedAt > KEPT_FOR_MS) rmSync(path, { recursive: true, force: true });
    }
  }
}
