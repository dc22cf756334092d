import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { BindingIndex, bindingsDirectory, type Project, type SourceTree } from '../../devicetree/src/index';

/** Short enough that a keystroke which arrives meanwhile is not felt to wait. */
const SLICE_MS = 4;
const RESCAN_AFTER_MS = 120_000;

interface Entry {
  index: BindingIndex;
  firstScan: Promise<void>;
  /** When the last scan ended; never, while one runs. */
  scannedAt: number;
}

/** The binding index of each tree in use, built in the background. */
export class Bindings {
  private readonly entries = new Map<string, Entry>();

  constructor(private readonly project: Project) {}

  /** The index as far as it is known, without waiting or starting anything. */
  peek(tree: SourceTree | undefined): BindingIndex | undefined {
    return tree && this.entries.get(bindingsDirectory(tree))?.index;
  }

  /** Resolves once the tree is indexed. A later call also looks, without waiting, for bindings that were added. */
  async ready(tree: SourceTree | undefined): Promise<void> {
    if (!tree) return;
    const directory = bindingsDirectory(tree);
    let entry = this.entries.get(directory);
    if (!entry) {
      entry = { index: new BindingIndex(this.project.files, directory), firstScan: Promise.resolve(), scannedAt: 0 };
      entry.firstScan = scan(entry);
      this.entries.set(directory, entry);
    } else if (Date.now() - entry.scannedAt > RESCAN_AFTER_MS) void scan(entry);
    await entry.firstScan;
  }
}

async function scan(entry: Entry): Promise<void> {
  entry.scannedAt = Infinity;
  const steps = entry.index.scan();
  for (let isDone = false; !isDone;) {
    await yieldToOthers();
    for (const deadline = performance.now() + SLICE_MS; !isDone && performance.now() < deadline;)
      isDone = steps.next().done === true;
  }
  entry.scannedAt = Date.now();
}
