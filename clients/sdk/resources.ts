// The hub's records, as the SDK offers them.

import { awaitAnswer, type Perform } from '../../protocol/await-answer.ts';
import { pause, systemClock } from '../../protocol/clock.ts';
import { DEFAULT_SESSION_ALIAS, MINUTE_MS, SECOND_MS } from '../../protocol/constants.ts';
import type { InvocationFilter, InvocationRecord } from '../../protocol/invoke.ts';
import type {
  ApiKey,
  Approval,
  Device,
  DeviceChange,
  Invite,
  NewApiKey,
  NewInvite,
  PairingRequest,
  Refusal,
  SubjectMapping,
} from '../../protocol/records/access.ts';
import type { Block, BlockBody, BlockFilter, BlockLabels } from '../../protocol/records/blocks.ts';
import type {
  BrokerLogin,
  Button,
  ButtonLearning,
  LearntPress,
  NewButton,
  NewPrompt,
  SavedPrompt,
} from '../../protocol/records/buttons.ts';
import type { Compaction, CompactionRequest } from '../../protocol/records/context.ts';
import type { NewQuestion, QuestionRecord } from '../../protocol/records/messages.ts';
import type { PageRequest } from '../../protocol/records/pages.ts';
import type { NewSession, SessionChange, SessionFork, SessionRecord } from '../../protocol/records/sessions.ts';
import type { ImportReport, SessionExport } from '../../protocol/records/transfer.ts';
import { isRetryable } from './backoff.ts';
import type { Http } from './http.ts';
import { list } from './listing.ts';

const RESTART_MS = 5 * MINUTE_MS;

export interface Session extends SessionRecord {
  /** Makes a new session that starts with copies of this one's blocks. */
  fork(options?: SessionFork): Promise<Session>;
  /** Replaces old blocks with a summary. The old blocks stay searchable and exportable. */
  compact(options?: CompactionRequest): Promise<Compaction>;
  export(): Promise<SessionExport>;
}

export function sessionsOn(http: Http) {
  // The methods are not enumerable, so that a session still prints, compares and clones as plain data.
  const adapt = <Given extends Session>(session: Given): Given =>
    Object.defineProperties(session, {
      fork: { value: (options?: SessionFork) => fork(session.id, options) },
      compact: { value: (options?: CompactionRequest) => compact(session.id, options) },
      export: { value: () => exportOf(session.id) },
    });
  const compact = (id: string, options?: CompactionRequest) =>
    http.call<Compaction>('sessions.compact', { ...options, id });
  const exportOf = (id: string) => http.call<SessionExport>('sessions.export', { id });
  const fork = (id: string, options?: SessionFork) =>
    http.call<Session>('sessions.fork', { ...options, id }).then(adapt);
  return {
    fork,
    compact,
    export: exportOf,
    /**
     * Imports an export, or the text or bytes of a file in any format that the hub reads. Returns the first new
     * session.
     */
    import(source: object | string | Uint8Array, options: { name?: string } = {}) {
      const file =
        source instanceof Uint8Array
          ? new Uint8Array(source)
          : typeof source === 'string'
            ? source
            : JSON.stringify(source);
      return http.upload<Session & { imported: ImportReport }>('sessions.import', options, file).then(adapt);
    },
    create: (session: NewSession) => http.call<Session>('sessions.create', session).then(adapt),
    get: (id: string) => http.call<Session>('sessions.get', { id }).then(adapt),
    /** The newest first. */
    list: (query?: PageRequest & { tag?: string }) => list<Session>(http, 'sessions.list', query, adapt),
    update: (id: string, change: SessionChange) => http.call<Session>('sessions.update', { ...change, id }).then(adapt),
    delete: (id: string) => http.call<{ id: string }>('sessions.delete', { id }),
  };
}

export function blocksOn(http: Http) {
  return {
    /** With no `sessionId`, the block goes to the caller's default session. */
    create: (block: BlockBody & BlockLabels & { sessionId?: string }) =>
      http.call<Block>('blocks.create', { ...block, sessionId: block.sessionId ?? DEFAULT_SESSION_ALIAS }),
    get: (id: string) => http.call<Block>('blocks.get', { id }),
    list: (sessionId: string, query?: BlockFilter & PageRequest) =>
      list<Block>(http, 'blocks.list', { ...query, sessionId }),
    /** Lists the blocks with a tag in every session of the grant, the newest first. */
    tagged: (tag: string, query?: PageRequest) => list<Block>(http, 'blocks.tagged', { ...query, tag }),
    /** Adds tags to those the block has. */
    tag: (id: string, tags: string[]) => http.call<Block>('blocks.tag', { id, tags }),
    update: (id: string, labels: BlockLabels) => http.call<Block>('blocks.update', { ...labels, id }),
    delete: (id: string) => http.call<{ id: string }>('blocks.delete', { id }),
  };
}

export function invocationsOn(http: Http) {
  return {
    /** The newest first. For the owner only. */
    list: (query?: InvocationFilter & PageRequest) => list<InvocationRecord>(http, 'invocations.list', query),
    /** Takes the hub's id for the invocation, or the request's own. */
    get: (id: string) => http.call<InvocationRecord>('invocations.get', { id }),
    cancel: (id: string) => http.call<InvocationRecord>('invocations.cancel', { id }),
  };
}

export function questionsOn(http: Http) {
  return {
    create: (question: NewQuestion) => http.call<QuestionRecord>('questions.create', question),
    get: (id: string) => http.call<QuestionRecord>('questions.get', { id }),
    withdraw: (id: string) => http.call<QuestionRecord>('questions.withdraw', { id }),
    /** Resolves when the question has closed. Aborting withdraws it. */
    wait: (question: QuestionRecord, { signal }: { signal?: AbortSignal } = {}) =>
      awaitAnswer(
        question,
        withRestartRetry((name, params) => http.call(name, params)),
        signal,
      ),
  };
}

/**
 * Retries `questions.get` while the hub restarts, because a question survives a restart. Other operations are not
 * retried.
 */
export function withRestartRetry(perform: Perform): Perform {
  return async (name, params) => {
    for (const giveUpAt = systemClock.now() + RESTART_MS; ; await pause(systemClock, SECOND_MS / 2)) {
      try {
        return await perform(name, params);
      } catch (error) {
        if (name !== 'questions.get' || !isRetryable(error) || systemClock.now() > giveUpAt) throw error;
      }
    }
  };
}

export function devicesOn(http: Http) {
  return {
    list: (query?: PageRequest) => list<Device>(http, 'devices.list', query),
    get: (id: string) => http.call<Device>('devices.get', { id }),
    /** The devices that wait for approval. */
    pending: () => http.call<PairingRequest[]>('devices.pending'),
    /** Why devices were recently refused, the newest first. */
    refusals: () => http.call<Refusal[]>('devices.refusals'),
    approve: (userCode: string, grant?: Omit<Approval, 'userCode'>) =>
      http.call<Device>('devices.approve', { ...grant, userCode }),
    deny: (userCode: string) => http.call<{ userCode: string }>('devices.deny', { userCode }),
    invite: (options?: NewInvite) => http.call<Invite>('devices.invite', options),
    update: (id: string, change: DeviceChange) => http.call<Device>('devices.update', { ...change, id }),
    revoke: (id: string) => http.call<Device>('devices.revoke', { id }),
  };
}

export function keysOn(http: Http) {
  return {
    /** The key itself is in the response, and is never shown again. */
    create: (key: NewApiKey) => http.call<ApiKey & { key: string }>('keys.create', key),
    /** Gives someone at the hub's OpenID provider a role. They are then listed, and revoked, like a key. */
    map: (mapping: SubjectMapping) => http.call<ApiKey>('keys.map', mapping),
    list: (query?: PageRequest) => list<ApiKey>(http, 'keys.list', query),
    revoke: (id: string) => http.call<ApiKey>('keys.revoke', { id }),
  };
}

export function buttonsOn(http: Http) {
  return {
    /** Without `username`, the button gets a new broker login, whose `password` is never shown again. */
    add: (button: NewButton) => http.call<Button & { password?: string }>('buttons.add', button),
    list: () => http.call<Button[]>('buttons.list'),
    remove: (id: string) => http.call<Button>('buttons.remove', { id }),
    /**
     * Creates a broker login for a button that is yet to be learnt. The login expires after a day if no button uses it.
     */
    createLogin: () => http.call<BrokerLogin>('buttons.login'),
    /** Waits up to 30 seconds for any press. */
    learn: (from?: ButtonLearning) => http.call<LearntPress | null>('buttons.learn', from),
  };
}

export function promptsOn(http: Http) {
  return {
    add: (prompt: NewPrompt) => http.call<SavedPrompt>('prompts.add', prompt),
    /** Lists the saved prompts within this client's grant. */
    list: () => http.call<SavedPrompt[]>('prompts.list'),
    remove: (id: string) => http.call<SavedPrompt>('prompts.remove', { id }),
  };
}

export function pushOn(http: Http) {
  return {
    /** The `applicationServerKey` for a browser's `pushManager.subscribe`. */
    key: async () => (await http.call<{ publicKey: string }>('push.key')).publicKey,
    /** Subscribes to Web Push. Streams that this device is owed and does not acknowledge are then also pushed. */
    subscribe: (subscription: PushSubscriptionJSON) => http.call<{ subscribed: true }>('push.subscribe', subscription),
    unsubscribe: () => http.call<{ subscribed: false }>('push.unsubscribe'),
  };
}
