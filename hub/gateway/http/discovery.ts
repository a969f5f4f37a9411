// The hub's agents at AIP's well-known addresses, as the `aip` type of another hub expects them.
import { Hono } from 'hono';
import { AGENT_PATHS, AIP_VERSION, ASSISTANT } from '../../../protocol/constants.ts';
import { PRODUCT } from '../../../protocol/product.ts';
import { blockType } from '../../../protocol/records/blocks.ts';
import { authoriseAgent } from '../../core/access/grants.ts';
import { manifestHash } from '../../core/agents/manifests.ts';
import { requireOperation } from '../operations/table.ts';
import { authenticate } from './credentials.ts';
import type { HttpEnv } from './exchange.ts';
import { type RestParts, serve } from './rest.ts';

export function discoveryRoutes(parts: RestParts): Hono<HttpEnv> {
  const app = new Hono<HttpEnv>();

  app.get(AGENT_PATHS.manifest, async (c) => {
    const slug = c.req.query('agent');
    // What every hub has is no secret. Which other agents this one has is.
    if (slug && slug !== ASSISTANT) authoriseAgent(await authenticate(c, parts), slug);
    const registered = slug ? parts.agents.require(slug) : undefined;
    const record = await registered?.describe(false);
    const agent = {
      id: record?.id ?? PRODUCT.name,
      name: record?.name ?? 'AIP Device Hub',
      description: record?.description,
      // The version of the manifest's own shape: a hub's upgrade is no reason to approve its agents again.
      version: '1',
      capabilities: Object.fromEntries(
        (record?.capabilities ?? ['sessions', 'streaming', 'devices']).map((name) => [name, true]),
      ),
      side_effect: record?.sideEffect,
      context_requirements: {
        max_tokens: registered?.settings.contextTokens ?? parts.settings.context.maxTokens,
        supported_block_types: blockType.options,
      },
      tools: [],
      models: [],
      invoke: AGENT_PATHS.invoke,
      stream: AGENT_PATHS.invoke,
    };
    const manifest_hash = manifestHash({ aip_version: AIP_VERSION, agent });
    return c.json({ aip_version: AIP_VERSION, agent: { ...agent, manifest_hash } });
  });

  return app.post(AGENT_PATHS.invoke, (c) => serve(c, requireOperation('invoke'), parts));
}
