// npm run fuzz [-- FILE_FILTER]: the tests that have "fuzz" in their names, on many more inputs and a new seed.
import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';

const env = { TWISCOPE_RUNS: '2000', TWISCOPE_SEED: String(randomInt(2 ** 31)), ...process.env };
console.log(`TWISCOPE_RUNS=${env.TWISCOPE_RUNS} TWISCOPE_SEED=${env.TWISCOPE_SEED}`);
const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--testNamePattern=fuzz', '--testTimeout=0'];
const { status } = spawnSync(process.execPath, [...vitest, ...process.argv.slice(2)], { env, stdio: 'inherit' });
process.exit(status ?? 1);
