// Compacting a session, and taking it out or bringing one in.
import { z } from 'zod';
import { byId, name } from '../../../protocol/fields.ts';
import { compactionRequest } from '../../../protocol/records/context.ts';
import type { ImportReport } from '../../../protocol/records/portable.ts';
import { authoriseSession, hasScope, requireEverySession } from '../../core/access/grants.ts';
import { operation } from '../../gateway/operations/operation.ts';
import { fetchSession } from '../../gateway/operations/sessions.ts';
import { exportSession, importSession } from './transfer.ts';

/** Over HTTP it is a file in any format, which is read only once the caller has been checked. On a link it is the export itself. */
const importing = z.looseObject({
  name: name.optional(),
  file: z.custom<() => Promise<Uint8Array>>((value) => typeof value === 'function').optional(),
});

export const PORTABLE_OPERATIONS = [
  operation(
    'sessions.compact',
    { needs: 'write', input: compactionRequest.extend(byId.shape) },
    async ({ id, ...request }, { compactor, caller }) => {
      const { summary, ...outcome } = await compactor.compact(authoriseSession(caller, id), request);
      return { data: { ...outcome, summary: hasScope(caller, 'read') ? summary : null } };
    },
  ),

  operation('sessions.export', { needs: 'read', input: byId }, async ({ id }, { store, caller, settings, indexer }) => {
    const session = authoriseSession(caller, id);
    await indexer.catchUp();
    return { data: await store.write((tx) => exportSession(tx, session, settings.context.sessionTokens)) };
  }),

  operation('sessions.import', { needs: 'write', input: importing }, async (input, call) => {
    requireEverySession(call.caller);
    const { readData, readFile } = await import('./file.ts');
    const report: ImportReport = { sessions: [], leftOut: {} };
    const drafts = input.file ? readFile(await input.file(), report.leftOut) : readData(input, report.leftOut);
    await call.store.write(async (tx) => {
      for (const draft of drafts) {
        if (drafts.length === 1) draft.session.name = input.name ?? draft.session.name;
        report.sessions.push(await importSession(tx, draft, call.clock.now()));
      }
    });
    return { data: { ...(await fetchSession(report.sessions[0]?.id ?? '', call)), imported: report } };
  }),
];
