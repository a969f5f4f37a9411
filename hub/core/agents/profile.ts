// An agent's profile says what it can do. It merges the owner's settings with the approved manifest.
import { z } from 'zod';
import type { AgentSettings } from '../../../protocol/records/agents.ts';

export interface Profile {
  name: string;
  description?: string;
  domains: string[];
  capabilities: string[];
  /** The manifest's description and intents for each capability. */
  about: string[];
}

const lenient = <Schema extends z.ZodType>(schema: Schema) => schema.optional().catch(undefined);

/** The shape of an AIP manifest. The adapters of other protocols convert their manifests to it. */
const declaration = z.object({
  agent: z.object({
    description: lenient(z.string().max(500)),
    domains: lenient(z.array(z.string())),
    capabilities: lenient(z.record(z.string(), z.unknown())),
  }),
});
const described = z.object({ description: z.string(), intents: lenient(z.array(z.string())) });

export function profileOf(
  id: string,
  settings: AgentSettings,
  manifest: unknown,
  typeCapabilities: string[] = [],
): Profile {
  const declared = declaration.safeParse(manifest).data?.agent;
  const offered = declared?.capabilities && Object.entries(declared.capabilities).filter(([, value]) => value);
  const own = offered?.map(([name]) => name) ?? typeCapabilities;
  const texts = (offered ?? []).flatMap(([, value]) => described.safeParse(value).data ?? []);
  return {
    name: settings.name ?? id,
    description: settings.description ?? declared?.description,
    domains: [...new Set([...(settings.domains ?? []), ...(declared?.domains ?? [])])],
    capabilities: [...new Set([...own, ...(settings.capabilities ?? [])])],
    about: texts.flatMap(({ description, intents = [] }) => [description, ...intents]),
  };
}
