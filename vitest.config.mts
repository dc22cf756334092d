import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // By default one core is left idle, which is half of a small machine.
    maxWorkers: '100%',
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/conformance/**', 'test/editor/**'],
          testTimeout: 60_000,
          isolate: false,
        },
      },
      {
        test: {
          name: 'conformance',
          include: ['test/conformance/**/*.test.ts'],
          globalSetup: 'test/conformance/setup.ts',
          // Some tests take a quarter of an hour over the whole corpus.
          testTimeout: process.env.TWISCOPE_CORPUS === 'all' ? 0 : 600_000,
          hookTimeout: 600_000,
        },
      },
    ],
  },
});
