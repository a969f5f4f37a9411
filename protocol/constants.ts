export const SECOND_MS = 1000;
export const MINUTE_MS = 60 * SECOND_MS;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

export const KIB = 1024;
export const MIB = 1024 * KIB;

export const DEFAULT_HTTP_PORT = 7470;
export const DEFAULT_MQTT_PORT = 1883;
export const API_PATH = '/v1/aip';
export const LINK_PATH = `${API_PATH}/link`;

/** The public OAuth client that any device may use. */
export const DEVICE_CLIENT_ID = 'aip-device';
export const DEVICE_CODE_GRANT = 'urn:ietf:params:oauth:grant-type:device_code';

/** The session and the agent that a new hub starts with. */
export const FIRST_SESSION = 'sess_default';
export const ASSISTANT = 'assistant';
/** A value for `agent` that lets the hub pick among the agents that the caller may use. */
export const AUTO = 'auto';

/** Stands for the caller's default session wherever a session id is expected. */
export const DEFAULT_SESSION_ALIAS = 'default';
/** In a grant: every session, or every agent. */
export const EVERYTHING = '*';

/** The kinds of device that pair with a key of their own. */
export const DEVICE_KINDS = ['button', 'kiosk', 'phone', 'cli', 'agent', 'dashboard'] as const;
/** Adds the callers that are approved like devices but have no key. Saved prompts are listed apart from devices. */
export const HOLDER_KINDS = [...DEVICE_KINDS, 'mcp', 'xiaozhi', 'stock-button', 'prompt'] as const;
type CallerKind = (typeof HOLDER_KINDS)[number] | 'key';

/** The kinds of device that have a person at the other end. */
export const PERSONAL_KINDS: CallerKind[] = ['button', 'kiosk', 'phone', 'cli', 'xiaozhi'];

/** A hub's data folder, in the user's home, unless another is chosen. */
export const DATA_FOLDER = '.aip';
/** Files in a hub's data folder that give programs on the same machine the owner's key and the hub's address. */
export const ADMIN_KEY_FILE = 'admin.key';
export const ADDRESS_FILE = 'hub.json';
/** The id of the API key in `ADMIN_KEY_FILE`. That file defines the key, so the owner can never be locked out. */
export const OWNER_KEY_ID = 'key_owner';

/** Limits that both ends of a link rely on. */
export const LIMITS = {
  handshakeFrameBytes: 4 * KIB,
  frameBytes: MIB,
  /** A frame over `frameBytes` is refused. A frame over this limit is not even read, and closes its link. */
  pipeBytes: 2 * MIB,
  smallestMaxFrameBytes: 192,
  nesting: 32,
  streamIdChars: 36,
  hubIdChars: 24,
  promptChars: MIB,
  replyChars: MIB,
  bodyBytes: 8 * MIB,
  importBytes: 256 * MIB,
  speechSeconds: 120,
  lowestRate: 8000,
  highestRate: 192_000,
  handshakeMs: 10 * SECOND_MS,
  pairingMs: 10 * MINUTE_MS,
  defaultMaxAgeMs: MINUTE_MS,
  longestMaxAgeMs: 7 * DAY_MS,
} as const;

export const upTopic = (link: string) => `aip/${link}/up`;
export const downTopic = (link: string) => `aip/${link}/down`;

export const OAUTH_PATHS = {
  device: '/oauth/device_authorization',
  token: '/oauth/token',
  revoke: '/oauth/revoke',
  register: '/oauth/register',
  authorize: '/oauth/authorize',
  resource: '/.well-known/oauth-protected-resource',
};
export const AINP_PATH = '/.ainp';
/** AOP names no routes, so these are the hub's choice. */
export const AOP_PATHS = { capabilities: '/capabilities', tasks: '/tasks' };
export const JWKS_PATH = '/.well-known/jwks.json';
export const MCP_PATH = '/mcp';
export const AGENT_PATHS = {
  manifest: '/.well-known/aip/agent',
  invoke: '/.well-known/aip/invoke',
  delegated: '/.well-known/aip/delegated',
};
export const AIP_VERSION = '0.1.0';
/** The longest that one request may wait for a question to close. */
export const MAX_WAIT_SECONDS = 30;
