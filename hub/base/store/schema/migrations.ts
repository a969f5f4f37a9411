import type { Kysely } from 'kysely';
import { createButtonTables } from './button-schema.ts';
import { createContextTables } from './context-schema.ts';
import { createFirstSchema } from './first-schema.ts';
import { createMeshTables } from './mesh-schema.ts';
import { createWebAppTables } from './page-schema.ts';
import { createReplicaTables } from './replica-schema.ts';

/** Upgrades the schema by one version. Never edit a released migration: add another. */
export type Migration = (db: Kysely<unknown>) => Promise<void>;

/** The schema's version is the number of these that have run. */
export const MIGRATIONS: Migration[] = [
  createFirstSchema,
  createButtonTables,
  createWebAppTables,
  createContextTables,
  createMeshTables,
  createReplicaTables,
];
