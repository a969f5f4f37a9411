import { defineConfig } from 'vitest/config';

const PEERS = '**/*.peers.test.ts';
const shared = { testTimeout: 60_000, hookTimeout: 60_000, setupFiles: ['sim/testing/setup.ts'] };

export default defineConfig({
  test: {
    projects: [
      { test: { ...shared, name: 'unit', include: ['**/*.test.ts'], exclude: [PEERS, '**/node_modules/**'] } },
      { test: { ...shared, name: 'peers', include: [PEERS] } },
    ],
  },
});
