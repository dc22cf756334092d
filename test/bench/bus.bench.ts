// How much faster than the wire a busy 400 kHz bus is simulated. The peer is the bus itself: simulated time.
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { bundledSimulator } from './bundled';
import { median, printTable, rounded } from './report';

const { loadBoard, Machine, openProject, parseScenario, ScenarioRun } = bundledSimulator();
const SILENT_TERMINAL = { print: () => undefined, printError: () => undefined, warn: () => undefined };
const EXAMPLES = join(__dirname, '../../examples');
const BIT_NS = 2500;
const LENGTH = 250;
const PAIR = `i2ctransfer -y BUS w${LENGTH}@0x20 0+\ni2ctransfer -y BUS r${LENGTH}@0x20\n`;
const CASES = [
  ['SAMA5D3, interrupts', 'sama5d3-lite.dts', 'i2c0', 'dmas = <0>, <0>;'],
  ['SAMA5D3, HDMAC', 'sama5d3-lite.dts', 'i2c0', ''],
  ['SAMA5D2, interrupts and FIFOs', 'board.dts', 'i2c1', 'dmas = <0>, <0>;'],
  ['SAMA5D2, XDMAC and FIFOs', 'board.dts', 'i2c1', ''],
] as const;

function boot([, file, bus, change]: (typeof CASES)[number]) {
  const project = openProject();
  const path = project.files.canonical(join(EXAMPLES, 'bench.dts'));
  project.files.setBuffer(path, `#include "${file}"\n&${bus} { ${change} };\n`);
  const machine = new Machine(loadBoard(project, [path]));
  /** Answers the milliseconds that it took, and those that passed on the board. */
  const run = (script: string, times = 1) => {
    const { statements } = parseScenario(script.replaceAll('BUS', bus));
    const [started, before] = [performance.now(), machine.engine.now];
    for (let round = 0; round < times; round++) {
      const failure = new ScenarioRun(machine, statements, SILENT_TERMINAL).run();
      if (failure) throw new Error(failure.message);
    }
    return { wall: performance.now() - started, simulated: (machine.engine.now - before) / 1e6 };
  };
  run('attach BUS 0x20 registers');
  return run;
}

export default function bench() {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const heapKiB = () => (collect(), Math.round(process.memoryUsage().heapUsed / 1024));

  const rows = CASES.map((each) => {
    const run = boot(each);
    run(PAIR, 200);
    const samples = Array.from({ length: 7 }, () => run(PAIR, 300));
    const busy = (300 * 2 * (LENGTH + 1) * 9 * BIT_NS) / 1e6 / samples[0]!.simulated;
    return [
      each[0],
      `${Math.round(100 * busy)}%`,
      `${rounded(median(samples.map(({ wall, simulated }) => simulated / wall)))}x`,
    ];
  });
  printTable([`${LENGTH}-byte writes and reads at 400 kHz`, 'Bus busy', 'Faster than real time'], rows);

  const run = boot(CASES[3]);
  const idle = ['1', '1d'].map((time) => [
    `sleep ${time}`,
    rounded(1000 * median(Array.from({ length: 21 }, () => run(`sleep ${time}`).wall))),
  ]);
  printTable(['Idle', 'Microseconds to simulate'], idle);

  const longRun = boot(CASES[3]);
  let seconds = 0;
  const heaps = [500, 4500, 15_000].map((pairs) => [
    rounded((seconds += longRun(PAIR, pairs).simulated / 1000)),
    heapKiB(),
  ]);
  printTable(['Seconds of traffic, untraced', 'Heap after collection, KiB'], heaps);
}
