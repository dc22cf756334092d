/** A quick, fixed run by default. TWISCOPE_RUNS and TWISCOPE_SEED make it a real search. */
export const fuzzing = (runs: number) => ({
  numRuns: Number(process.env.TWISCOPE_RUNS ?? runs),
  seed: Number(process.env.TWISCOPE_SEED ?? 91),
});

export const FUZZ_TIME_LIMIT_MS = process.env.TWISCOPE_RUNS ? 86_400_000 : 300_000;
