// Serves agent manifests at AIP's well-known address, where another hub's agents of type `aip` look for them.

import { Hono } from 'hono';
import { AGENT_PATHS, AIP_VERSION, ASSISTANT } from '../../../protocol/constants.ts';
import { PRODUCT } from '../../../protocol/product.ts';
import { blockType } from '../../../protocol/records/blocks.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { authoriseAgent } from '../../core/access/grants.ts';
import { manifestHash } from '../../core/agents/manifests.ts';
import type { Agents } from '../../core/agents/registry.ts';
import type { Authenticator } from './authenticator.ts';
import type { HttpEnv } from './context.ts';

interface ManifestOptions {
  agents: Agents;
  authenticator: Authenticator;
  settings: Pick<Settings, 'context'>;
}

export function discoveryRoutes({ agents, authenticator, settings }: ManifestOptions): Hono<HttpEnv> {
  return new Hono<HttpEnv>().get(AGENT_PATHS.manifest, async (c) => {
    const slug = c.req.query('agent');
    // Every hub has the assistant, so its manifest is public. The existence of any other agent is private.
    if (slug && slug !== ASSISTANT) authoriseAgent(await authenticator.authenticate(c), slug);
    const registered = slug ? agents.require(slug) : undefined;
    const record = await registered?.describe(false);
    const agent = {
      id: record?.id ?? PRODUCT.name,
      name: record?.name ?? 'AIP Device Hub',
      description: record?.description,
      // This versions the manifest's format, not the product, so that an upgrade does not force a new approval.
      version: '1',
      capabilities: Object.fromEntries(
        (record?.capabilities ?? ['sessions', 'streaming', 'devices']).map((name) => [name, true]),
      ),
      side_effect: record?.sideEffect,
      context_requirements: {
        max_tokens: registered?.settings.contextTokens ?? settings.context.maxTokens,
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
}
