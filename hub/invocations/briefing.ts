// What an agent is shown of a request's sessions, and what it may do in them.
import { permits } from '../agents/permissions.ts';
import type { RegisteredAgent } from '../agents/registered.ts';
import { selectContext } from '../context/selection.ts';
import type { Settings } from '../settings/schema.ts';
import type { Database } from '../store/tables.ts';
import type { Admitted } from './admission.ts';

export async function brief(db: Database, agent: RegisteredAgent, request: Admitted, limits: Settings['context']) {
  const permissions = await agent.permissions();
  const mayRead = (session?: string) => session !== undefined && permits(permissions, 'context:read', session);
  const { session, context: asked = {} } = request;

  const named = asked.includeBlocks?.length
    ? await db.selectFrom('blocks').select(['id', 'session_id']).where('id', 'in', asked.includeBlocks).execute()
    : [];
  const selects = asked.maxTokens !== undefined || Boolean(asked.includeByTag?.length);
  const { contextTokens } = agent.settings;
  const context = await selectContext(db, {
    ...asked,
    session: mayRead(asked.session) ? asked.session : undefined,
    includeBlocks: named.filter((block) => mayRead(block.session_id)).map(({ id }) => id),
    maxTokens: Math.min(asked.maxTokens ?? contextTokens ?? limits.maxTokens, contextTokens ?? Infinity),
    historyBlocks: selects ? undefined : limits.historyBlocks,
  });
  return {
    context,
    may: { read: mayRead(session), write: session !== undefined && permits(permissions, 'context:write', session) },
  };
}
