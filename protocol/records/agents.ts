import { z } from 'zod';
import { DAY_MS } from '../constants.ts';
import { agentId, httpUrl, line, name, tags } from '../fields.ts';

/** What running an agent can do to the world. Only `read` is ever run twice. */
export const sideEffect = z.enum(['read', 'write', 'transactional', 'irreversible']);

const sessionScope = z.string().regex(/^(\*|session:(\*|[\w-]{1,24}))$/, 'must be "session:ID" or "*"');

/** What an agent may do, and in which sessions. Whatever is not listed is denied. */
const agentPermissions = z.record(
  z.string().regex(/^[a-z]+:[a-z_]{1,32}$/, 'must be a permission such as "context:read"'),
  z.union(
    [z.boolean(), z.stringbool(), z.object({ scope: z.array(sessionScope).max(256) })],
    'must be true, false, or a "scope" of "session:ID"',
  ),
);

const common = {
  permissions: agentPermissions.optional(),
  name: name.optional(),
  description: line(500).optional(),
  /** What discovery and `auto` know it by, beside its description and its manifest. */
  domains: tags.optional(),
  capabilities: tags.optional(),
  sideEffect: sideEffect.optional(),
  timeoutMs: z.int().min(1).max(DAY_MS).optional(),
  /** The token budget of the context that this agent is shown. */
  contextTokens: z.int().min(0).max(10_000_000).optional(),
};

export const credential = {
  /** The variable, in the hub's environment, that holds the key. */
  apiKeyEnv: z
    .string()
    .regex(/^[A-Za-z_][A-Za-z0-9_]{0,127}$/, 'must be the name of an environment variable, not the key itself')
    .optional(),
  /** The key itself. Only the settings file may give it, so that it never reaches the database. */
  apiKey: line(4096).optional(),
};

export const serviceUrl = httpUrl.refine(
  (url) => !/^[^/]*\/\/[^/]*@/.test(url),
  'must not hold a user name or password; use "apiKeyEnv"',
);

const type = <Type extends string, Shape extends z.ZodRawShape>(name: Type, shape: Shape) =>
  z.object({ type: z.literal(name), ...common, ...shape });

const model = {
  model: line(256),
  ...credential,
  system: z.string().max(100_000).optional(),
  temperature: z.number().min(0).max(2).optional(),
  maxOutputTokens: z.int().min(1).optional(),
  /** `assistant`, a tool server of the settings file, or an `anip` agent. `SOURCE/TOOL` grants a single tool. */
  tools: z.array(line(200)).max(128).optional(),
  /** How many times one request may go to the model. */
  maxSteps: z.int().min(1).max(100).optional(),
  /** The built-in assistant answers what it is sure of, and the model gets the rest. */
  assistantFirst: z.boolean().optional(),
};

/** What an agent may spend without asking. */
const budget = z.object({
  amount: z.number().min(0).max(1e9),
  currency: z
    .string()
    .toUpperCase()
    .regex(/^[A-Z]{3}$/, 'must be three letters, such as USD'),
  /** By default, a calendar month. */
  per: z.enum(['day', 'month', 'ever']).optional(),
});

/** How to reach an agent of each type that the owner can add. */
export const agentSettings = z.discriminatedUnion('type', [
  type('assistant', {}),
  type('echo', {}),
  type('openai', { url: serviceUrl, ...model }),
  type('anthropic', { url: serviceUrl.optional(), ...model }),
  type('aip', { url: serviceUrl, ...credential, agent: line(128).optional(), session: line(128).optional() }),
  type('home-assistant', {
    url: serviceUrl,
    ...credential,
    agent: line(128).optional(),
    language: line(35).optional(),
  }),
  type('anip', {
    url: serviceUrl,
    ...credential,
    budget: budget.optional(),
    /** Where the service wants an approval, a person's yes on the hub gives it. */
    approves: z.boolean().optional(),
  }),
  type('ainp', { url: serviceUrl, ...credential }),
  type('aop', { url: serviceUrl, ...credential, minConfidence: z.number().min(0).max(1).optional() }),
]);

/** An agent that dials in adds itself. */
const dialIn = type('dial-in', { device: z.string() });
type AnySettings = z.infer<typeof agentSettings> | z.infer<typeof dialIn>;

export const newAgent = z.object({ id: agentId }).and(agentSettings);

export const agentApproval = z.object({
  /** Approve only if this is the hash of what would be approved. */
  manifestHash: line(100).optional(),
  permissions: agentPermissions.optional(),
});

export type SideEffect = z.infer<typeof sideEffect>;
export type AgentType = AnySettings['type'];
export type AgentSettings<Type extends AgentType = AgentType> = Extract<AnySettings, { type: Type }>;
export type AgentPermissions = z.infer<typeof agentPermissions>;
export type AgentApproval = z.infer<typeof agentApproval>;
export type NewAgent = z.infer<typeof newAgent>;
export type Budget = z.infer<typeof budget>;

export interface AgentRecord {
  id: string;
  name: string;
  description?: string;
  type: AgentType;
  capabilities: string[];
  domains?: string[];
  /** A `changed` agent waits for approval, a `failing` one is resting, and a press waits for an `offline` one. */
  status: 'available' | 'changed' | 'failing' | 'offline';
  sideEffect: SideEffect;
  /** Where it was defined, and so where to change it. */
  source: 'built-in' | 'settings' | 'api' | 'device';
  /** Of the manifest that was approved, as the hub has hashed it. */
  manifestHash?: string;
  /** Shown to the owner alone, and never with a key. */
  settings?: Record<string, unknown>;
  permissions?: AgentPermissions;
  manifest?: unknown;
  /** In the present period of its budget, by currency. */
  spent?: Record<string, number>;
  /** What has changed since the approval. */
  pending?: { manifestHash: string; changes: ManifestChange[] };
}

export interface ManifestChange {
  path: string;
  from?: unknown;
  to?: unknown;
}
