import { z } from 'zod';
import type { Clock } from '../../../protocol/clock.ts';
import { LIMITS } from '../../../protocol/constants.ts';
import { byId, name } from '../../../protocol/fields.ts';
import type { ImportReport } from '../../../protocol/records/transfer.ts';
import type { Settings } from '../../base/settings/schema.ts';
import type { Store } from '../../base/store/store.ts';
import { authoriseSession, requireEverySession } from '../../core/access/grants.ts';
import type { Indexer } from '../../core/memory/search/indexer.ts';
import type { Feature } from '../../gateway/feature.ts';
import { operation } from '../../gateway/operations/operation.ts';
import { fetchSession } from '../../gateway/operations/sessions.ts';

/**
 * Over HTTP, the input is a `file` in any supported format, which is read only after the caller has been authorised.
 * Over a link, the input is the export object itself.
 */
const importInput = z.looseObject({
  name: name.optional(),
  file: z.custom<() => Promise<Uint8Array>>((value) => typeof value === 'function').optional(),
});

interface TransferFeatureOptions {
  store: Store;
  clock: Clock;
  indexer: Indexer;
  settings: Pick<Settings, 'context'>;
}

/** Exporting a session, and importing one from this hub's format or another program's. */
export function transferFeature({ store, clock, indexer, settings }: TransferFeatureOptions): Feature {
  const operations = [
    operation('sessions.export', { needs: 'read', input: byId }, async ({ id }, { caller }) => {
      const session = authoriseSession(caller, id);
      const { exportSession } = await import('./transfer.ts');
      await indexer.catchUp();
      return { data: await store.write((tx) => exportSession(tx, session, settings.context.sessionTokens)) };
    }),

    operation(
      'sessions.import',
      { needs: 'write', input: importInput, uploadBytes: LIMITS.importBytes },
      async (input, { caller }) => {
        requireEverySession(caller);
        const { readData, readFile } = await import('./file.ts');
        const { importSession } = await import('./transfer.ts');
        const report: ImportReport = { sessions: [], leftOut: {} };
        const sessions = input.file ? readFile(await input.file(), report.leftOut) : readData(input, report.leftOut);
        await store.write(async (tx) => {
          for (const imported of sessions) {
            if (sessions.length === 1) imported.session.name = input.name ?? imported.session.name;
            report.sessions.push(await importSession(tx, imported, clock.now()));
          }
        });
        return {
          data: {
            ...(await fetchSession(store, report.sessions[0]?.id ?? '', settings.context.sessionTokens)),
            imported: report,
          },
        };
      },
    ),
  ];
  return { operations };
}
