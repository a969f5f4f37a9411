import { defineConfig } from 'vitest/config';

const PEERS = '**/*.peers.test.ts';
const REPLICAS = '**/*.postgres.test.ts';
/** Between them, these make nearly every query that the hub has. */
const ON_BOTH_DATABASES = [
  'hub/store/store.test.ts',
  'hub/{audit,context,deliveries,insight,invocations,mesh,portable,search}/!(*.peers).test.ts',
  'hub/{api/rest,api/oauth/oauth,links/streams,buttons/buttons,agents/assistant/timers}.test.ts',
];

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
          exclude: [PEERS, REPLICAS, '**/node_modules/**', '.cache/**'],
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
      {
        test: {
          ...shared,
          name: 'postgres',
          include: [...ON_BOTH_DATABASES, REPLICAS],
          globalSetup: ['sim/testing/postgres-setup.ts'],
          sequence: { groupOrder: 2 },
        },
      },
    ],
  },
});
