import { z } from 'zod';
import { DAY_MS } from '../constants.ts';
import { agentId, httpUrl, line, name, tags } from '../fields.ts';

/** The side effects that running an agent can have. Only a `read` agent is ever run twice for one request. */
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

const sharedFields = {
  permissions: agentPermissions.optional(),
  name: name.optional(),
  description: line(500).optional(),
  /** Discovery and `auto` match on `domains` and `capabilities`, as well as on the description and the manifest. */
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
  z.object({ type: z.literal(name), ...sharedFields, ...shape });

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
  /** The built-in assistant answers the prompts that it recognises with certainty, and the model gets the rest. */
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

/** The settings of each type of agent that the owner can add. */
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
    /** When the service requires an approval, a person's confirmation on the hub grants it. */
    approves: z.boolean().optional(),
  }),
  type('ainp', { url: serviceUrl, ...credential }),
  type('aop', { url: serviceUrl, ...credential, minConfidence: z.number().min(0).max(1).optional() }),
]);

/** A dial-in agent registers itself, so its type is not in `agentSettings`. */
const dialIn = type('dial-in', { device: z.string() });
type AnySettings = z.infer<typeof agentSettings> | z.infer<typeof dialIn>;

export const newAgent = z.object({ id: agentId }).and(agentSettings);

export const agentApproval = z.object({
  /** Approve only if the manifest has this hash. */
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
  /**
   * `changed`: the manifest needs approval. `failing`: the circuit breaker is open. `offline`: presses wait until the
   * agent connects.
   */
  status: 'available' | 'changed' | 'failing' | 'offline';
  sideEffect: SideEffect;
  /** Where the agent was defined, and so where to change it. */
  source: 'built-in' | 'settings' | 'api' | 'device';
  /** The hash of the approved manifest, as computed by the hub. */
  manifestHash?: string;
  /** Shown only to the owner, and never includes an API key. */
  settings?: Record<string, unknown>;
  permissions?: AgentPermissions;
  manifest?: unknown;
  /** The amount spent in the current budget period, by currency. */
  spent?: Record<string, number>;
  /** What has changed since the approval. */
  pending?: { manifestHash: string; changes: ManifestChange[] };
}

export interface ManifestChange {
  path: string;
  from?: unknown;
  to?: unknown;
}
