import { z } from 'zod';
import { DAY_MS } from '../constants.ts';
import { agentId, httpUrl, line, name } from '../fields.ts';

/** What running an agent can do to the world. Only `read` is ever run twice. */
export const sideEffect = z.enum(['read', 'write', 'transactional', 'irreversible']);

const common = {
  name: name.optional(),
  description: line(500).optional(),
  sideEffect: sideEffect.optional(),
  timeoutMs: z.int().min(1).max(DAY_MS).optional(),
  /** The token budget of the context that this agent is shown. */
  contextTokens: z.int().min(0).max(10_000_000).optional(),
};

const credential = {
  /** The variable, in the hub's environment, that holds the key. */
  apiKeyEnv: z
    .string()
    .regex(/^[A-Za-z_][A-Za-z0-9_]{0,127}$/, 'must be the name of an environment variable, not the key itself')
    .optional(),
  /** The key itself. Only the settings file may give it, so that it never reaches the database. */
  apiKey: line(4096).optional(),
};

const serviceUrl = httpUrl.refine(
  (url) => !/^[^/]*\/\/[^/]*@/.test(url),
  'must not hold a user name or password; use "apiKeyEnv"',
);

const type = <Type extends string, Shape extends z.ZodRawShape>(name: Type, shape: Shape) =>
  z.object({ type: z.literal(name), ...common, ...shape });

/** How to reach an agent of each type. */
export const agentSettings = z.discriminatedUnion('type', [
  type('assistant', {}),
  type('echo', {}),
  type('openai', {
    url: serviceUrl,
    model: line(256),
    ...credential,
    system: z.string().max(100_000).optional(),
    temperature: z.number().min(0).max(2).optional(),
    maxOutputTokens: z.int().min(1).optional(),
  }),
]);

export const newAgent = z.object({ id: agentId }).and(agentSettings);

export type SideEffect = z.infer<typeof sideEffect>;
export type AgentType = z.infer<typeof agentSettings>['type'];
export type AgentSettings<Type extends AgentType = AgentType> = Extract<z.infer<typeof agentSettings>, { type: Type }>;
export type NewAgent = z.infer<typeof newAgent>;

export interface AgentRecord {
  id: string;
  name: string;
  description?: string;
  type: AgentType;
  capabilities: string[];
  status: 'available';
  sideEffect: SideEffect;
  /** Where it was defined, and so where to change it. */
  source: 'built-in' | 'settings' | 'api';
  /** Shown to the owner alone, and never with a key. */
  settings?: Record<string, unknown>;
}
