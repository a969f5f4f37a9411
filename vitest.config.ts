import { defineConfig } from 'vitest/config';

const PEERS = '**/*.peers.test.ts';
// Most tests wait on sockets and child processes, so they can have every core.
const shared = {
  maxWorkers: '100%',
  testTimeout: 60_000,
  hookTimeout: 60_000,
  expect: { poll: { timeout: 30_000 } },
  setupFiles: ['sim/testing/setup.ts'],
};

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          ...shared,
          name: 'unit',
          include: ['**/*.test.ts'],
          exclude: [PEERS, '**/node_modules/**', '.cache/**'],
        },
      },
      {
        test: {
          ...shared,
          name: 'peers',
          include: [PEERS],
          testTimeout: 240_000,
          hookTimeout: 240_000,
          fileParallelism: false,
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
