// How fast the simulator moves data with nothing watching, beside a plain JavaScript loop over the same bytes.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { bundledSimulator } from './bundled';
import { median, printTable, rounded } from './report';

const { loadProgram, Machine, openProject, ScenarioRun } = bundledSimulator();
const EXAMPLES = resolve(__dirname, '../../examples');
const MEBIBYTE = 1 << 20;
const RUNS = 15;

const BOARDS = [
  ['SAMA5D2, XDMAC', 'board.dts'],
  ['SAMA7G5, XDMAC', 'dma/sama7g5.dts'],
  ['SAMA5D3, HDMAC', 'sama5d3-lite.dts'],
] as const;

/** Times `measured` on a fresh machine each run, after `setUp` and before `check`. Answers milliseconds. */
function measure(board: string, setUp: string, measured: string, check = '') {
  const folder = mkdtempSync(join(tmpdir(), 'twiscope-bench-'));
  const [before, during, after] = [setUp, measured, check].map((script, index) => {
    writeFileSync(join(folder, `${index}.twi`), script);
    return loadProgram(openProject(), join(folder, `${index}.twi`), join(EXAMPLES, board));
  });
  rmSync(folder, { recursive: true });
  let simulated = 0;
  const times = Array.from({ length: RUNS }, () => {
    const machine = new Machine(before!.board);
    const ignore = () => undefined;
    const run = ({ statements } = before!) => {
      const failure = new ScenarioRun(machine, statements, { print: ignore, printError: ignore, warn: ignore }).run();
      if (failure) throw new Error(failure.message);
    };
    run(before);
    const [start, then] = [performance.now(), machine.engine.now];
    run(during);
    const elapsed = performance.now() - start;
    simulated = (machine.engine.now - then) / 1e6;
    run(after);
    return elapsed;
  });
  return { first: times[0]!, wall: median(times), simulated };
}

function plainLoop() {
  const [source, destination] = [new Uint8Array(MEBIBYTE).fill(1), new Uint8Array(MEBIBYTE)];
  return median(
    Array.from({ length: RUNS }, () => {
      const start = performance.now();
      for (let index = 0; index < MEBIBYTE; index++) destination[index] = source[index]!;
      return performance.now() - start;
    }),
  );
}

export default function run() {
  const peer = plainLoop();
  const setUp = `dma request ch mask=memcpy\ndma buffer src ${MEBIBYTE + 1} 0x01p\ndma buffer dst ${MEBIBYTE}`;
  const copies = BOARDS.flatMap(([name, board]) =>
    ['src', 'src+1'].map((source) => {
      const copy = `dma prep copy ch memcpy dst ${source} ${MEBIBYTE}\ndma submit copy\ndma wait copy`;
      const { first, wall } = measure(board, setUp, copy, `dma compare dst ${source} ${MEBIBYTE}`);
      return [
        name,
        source === 'src' ? 'aligned' : 'byte by byte',
        ...[first, wall, 1000 / wall, wall / peer].map(rounded),
      ];
    }),
  );
  printTable(
    ['memcpy of 1 MiB', 'Data', 'First run, ms', 'Median, ms', 'MiB/s', `Times a plain loop (${rounded(peer)} ms)`],
    copies,
  );

  const buses = [
    [...BOARDS[0], '1 w1@0x54'],
    [...BOARDS[2], '0 w1@0x50'],
  ];
  const transfers = buses.flatMap(([name, board, device]) =>
    [16, 64].map((length) => {
      const { wall, simulated } = measure(
        board!,
        'sleep 0',
        `i2ctransfer -y ${device} 0 r${length}\n`.repeat(64_000 / length),
      );
      return [name!, length, rounded(simulated), rounded(wall), rounded(simulated / wall)];
    }),
  );
  printTable(
    ['I2C reads by DMA at 400 kHz', 'Bytes each', 'Simulated, ms', 'Median, ms', 'Times real time'],
    transfers,
  );
}
