import { type Clock, pause } from '../../protocol/clock.ts';
import { SECOND_MS } from '../../protocol/constants.ts';
import { AIPError } from '../../protocol/errors.ts';
import type { Agents, RegisteredAgent } from '../agents/registry.ts';
import { addBlock } from '../context/blocks.ts';
import { type Context, selectContext } from '../context/selection.ts';
import { requireSession } from '../context/sessions.ts';
import { countTokens } from '../context/tokens.ts';
import { type Ending, failure, Stream } from '../deliveries/stream.ts';
import type { Settings } from '../settings/schema.ts';
import { type Job, StorageFault, type Store } from '../store/store.ts';
import type { Database } from '../store/tables.ts';
import { presentable } from '../telemetry/faults.ts';
import type { Log } from '../telemetry/log.ts';
import type { Admitted } from './admission.ts';
import { Draft } from './draft.ts';
import { endInvocation, endingOf, findByRequest, type InvocationRow, startOf } from './records.ts';

const STORAGE_RETRY_MS = SECOND_MS;
const NO_VOICE = 'This hub has no voice, so the reply is text.';

export interface RunOptions {
  store: Store;
  clock: Clock;
  log: Log;
  agents: Agents;
  settings: Pick<Settings, 'context' | 'invocations'>;
}

export const interrupted = () =>
  new AIPError('interrupted', 'The hub stopped while the agent was working.', {
    hint: 'It may have acted already, so check before you ask again.',
  });

/** One accepted invocation, from its wait in line to its stored ending. */
export class Run {
  readonly row: InvocationRow;
  readonly stream: Stream;
  /** Resolves when the ending is stored, or this process has given the run up. */
  readonly over: Promise<void>;
  readonly #request: Admitted;
  readonly #options: RunOptions;
  readonly #work = new AbortController();
  #state: 'waiting' | 'working' | 'ending' | 'abandoned' = 'waiting';

  constructor(row: InvocationRow, request: Admitted, options: RunOptions) {
    this.row = row;
    this.#request = request;
    this.#options = options;
    this.stream = new Stream(startOf(row));
    const nothing = () => {};
    this.over = this.stream.ending().then(nothing, nothing);
  }

  get isWaiting(): boolean {
    return this.#state === 'waiting';
  }

  /** Runs the agent, unless the run has been ended meanwhile. An agent that ignores its signal holds up nothing. */
  execute(): Promise<void> {
    if (this.#state !== 'waiting') return this.over;
    this.#state = 'working';
    this.#converse().then(
      (settle) => this.#end(settle),
      (error: unknown) => this.fail(error),
    );
    return this.over;
  }

  /** Stops the agent and ends the run with an error, unless it has an ending already. */
  fail(error: unknown): void {
    if (!this.#isOpen()) return;
    const ending = failure(presentable(error, this.#options.log));
    this.#work.abort(error);
    this.#end(async () => ending);
  }

  /** Leaves the run as it is stored, for the next start of the hub to take up. */
  abandon(reason: AIPError): void {
    this.#state = 'abandoned';
    this.#work.abort(reason);
    this.stream.abandon(reason);
  }

  #isOpen(): boolean {
    return this.#state === 'waiting' || this.#state === 'working';
  }

  async #converse(): Promise<Job<Ending>> {
    const { agents, clock, settings } = this.#options;
    const { prompt, session, traceId } = this.#request;
    const { signal } = this.#work;
    const agent = agents.require(this.row.agent_id);
    const timeoutMs = agent.settings.timeoutMs ?? settings.invocations.timeoutMs;
    const timedOut = () => new AIPError('agent_timeout', `The agent ${agent.id} took over ${timeoutMs / SECOND_MS} s.`);
    void this.over.then(clock.after(timeoutMs, () => this.fail(timedOut())));

    const context = await this.#assembleContext(agent);
    if (!agent.repeatable) await this.#markBegun();
    signal.throwIfAborted();
    const draft = new Draft(this.stream);
    for await (const event of agent.run({ invocationId: this.row.id, prompt, session, context, traceId }, signal)) {
      signal.throwIfAborted();
      draft.take(event);
    }
    return (tx) => this.#settle(tx, draft, context);
  }

  async #assembleContext(agent: RegisteredAgent): Promise<Context> {
    const { store, settings } = this.#options;
    const asked = this.#request.context ?? {};
    const selects = asked.maxTokens !== undefined || Boolean(asked.includeByTag?.length);
    const { contextTokens } = agent.settings;
    const context = await selectContext(store.read, {
      ...asked,
      maxTokens: Math.min(asked.maxTokens ?? contextTokens ?? settings.context.maxTokens, contextTokens ?? Infinity),
      historyBlocks: selects ? undefined : settings.context.historyBlocks,
    });
    const { tokenCount, blocksIncluded } = context;
    this.stream.push({ type: 'context_assembled', tokenCount, blocksIncluded });
    return context;
  }

  async #markBegun(): Promise<void> {
    if (this.row.begun) return;
    await this.#persist((tx) =>
      tx.updateTable('invocations').set({ begun: 1 }).where('id', '=', this.row.id).execute(),
    );
    this.row.begun = 1;
  }

  /** Stores the exchange, with whatever the agent's conclusion does. */
  async #settle(tx: Database, draft: Draft, context: Context): Promise<Ending> {
    const { prompt, session, agent, saveToSession = true, voiceResponse } = this.#request;
    if (session && draft.conclude) await requireSession(tx, session);
    const { text = '', expectsReply, blocksCreated = [] } = (await draft.conclude?.(tx)) ?? {};
    const output = draft.text + text.toWellFormed();
    if (session && saveToSession) {
      const content = [
        { role: 'user', content: prompt },
        { role: 'assistant', content: output },
      ];
      const source = { caller: this.row.caller_id, agent, invocationId: this.row.id };
      const exchange = { sessionId: session, type: 'conversation', content, source } as const;
      blocksCreated.unshift(await addBlock(tx, exchange, this.#options.clock.now()));
    }
    const { inputTokens = context.tokenCount + countTokens(prompt), outputTokens = countTokens(output) } =
      draft.usage ?? {};
    const usage = { contextTokens: context.tokenCount, inputTokens, outputTokens };
    return { type: 'complete', output, blocksCreated, usage, expectsReply, hint: voiceResponse ? NO_VOICE : undefined };
  }

  /** Nobody hears of an ending before it is on disk. */
  #end(settle: Job<Ending>): void {
    if (!this.#isOpen()) return;
    this.#state = 'ending';
    const { log } = this.#options;
    this.#store(settle)
      .catch((error: unknown) => this.#store(async () => failure(presentable(error, log))))
      .then(
        (ending) => this.#announce(ending),
        (error: unknown) => this.abandon(presentable(error, log)),
      );
  }

  #store(settle: Job<Ending>): Promise<Ending> {
    const { id, caller_id, request_id } = this.row;
    return this.#persist(async (tx) => {
      // Revoking a caller ends its invocations in the database first.
      const row = await findByRequest(tx, caller_id, request_id);
      const earlier = row && endingOf(row);
      if (earlier) return earlier;
      const ending = await settle(tx);
      await endInvocation(tx, { id, ending: JSON.stringify(ending), now: this.#options.clock.now() });
      return ending;
    });
  }

  #announce(ending: Ending): void {
    const { id, agent_id: agent, caller_id: caller } = this.row;
    if (ending.type === 'error') this.#options.log.warn({ id, agent, caller, code: ending.code }, ending.message);
    this.stream.end(ending);
  }

  /** An answer that was paid for is not thrown away because the disk is full for a while. */
  async #persist<Result>(job: Job<Result>): Promise<Result> {
    const { store, clock } = this.#options;
    for (;;) {
      try {
        return await store.write(job);
      } catch (error) {
        if (!(error instanceof StorageFault) || store.closed) throw error;
        await pause(clock, STORAGE_RETRY_MS);
      }
    }
  }
}
