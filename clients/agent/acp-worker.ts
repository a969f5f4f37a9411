// A coding agent that speaks the Agent Client Protocol, kept running between requests so that it keeps its own memory.
import { Readable, Writable } from 'node:stream';
import * as acp from '@agentclientprotocol/sdk';
import { SECOND_MS } from '../../protocol/constants.ts';
import { messageOf } from '../../protocol/errors.ts';
import { PRODUCT } from '../../protocol/product.ts';
import { type Job, type LaunchedProgram, launch, type Program, type Worker, withContext } from './worker.ts';

/** How long the agent has to honour a cancellation before it is killed. */
const CANCEL_MS = 10 * SECOND_MS;
const MAX_DETAIL_CHARS = 600;

/**
 * Maps ACP's permission kinds to option ids. A button can answer only "yes" or "no", so those mean "just this once".
 */
const OPTION_IDS = { allow_once: 'yes', reject_once: 'no', allow_always: 'always', reject_always: 'never' };

interface AcpOptions {
  /** The agent's id on the hub. Blocks that the agent wrote itself are not sent to it again. */
  agent: string;
  /** One of the agent's own sessions, which every request then continues. */
  resume?: string;
}

interface Process {
  running: LaunchedProgram;
  connection: acp.ClientConnection;
  /** The agent's ACP session for each hub session, with the ids of the blocks that it has been shown. */
  sessions: Map<string, { sessionId: string; seen: Set<string>; isFresh: boolean }>;
  initialized: Promise<acp.InitializeResponse>;
}

interface Turn {
  job: Job;
  sessionId: string;
  titles: Map<string, string>;
  /** The text to put before the next message chunk: a blank line after a tool call. Unset until the first chunk. */
  separator?: string;
}

export class AcpWorker implements Worker {
  readonly #program: Program;
  readonly #options: AcpOptions;
  #process?: Process;
  #turn?: Turn;

  constructor(program: Program, options: AcpOptions) {
    this.#program = program;
    this.#options = options;
  }

  async work(job: Job): Promise<void> {
    const process = this.#process ?? this.#start();
    const { connection, running } = process;
    let killTimer: NodeJS.Timeout | undefined;
    const cancel = () => {
      killTimer = setTimeout(running.kill, CANCEL_MS).unref();
      if (this.#turn)
        connection.agent.notify(acp.methods.agent.session.cancel, { sessionId: this.#turn.sessionId }).catch(() => {});
    };
    job.signal.addEventListener('abort', cancel);
    try {
      const { sessionId, text } = await this.#prepare(process, job);
      job.signal.throwIfAborted();
      this.#turn = { job, sessionId, titles: new Map() };
      const { stopReason } = await connection.agent.request(acp.methods.agent.session.prompt, {
        sessionId,
        prompt: [{ type: 'text', text }],
      });
      if (stopReason !== 'end_turn') throw new Error(`The agent stopped before the end: ${stopReason}.`);
    } catch (error) {
      if (!connection.signal.aborted) throw error;
      running.kill();
      throw new Error((await running.ended) ?? `The agent has gone: ${messageOf(error)}`);
    } finally {
      clearTimeout(killTimer);
      job.signal.removeEventListener('abort', cancel);
      this.#turn = undefined;
    }
  }

  stop(): void {
    this.#process?.running.kill();
  }

  #start(): Process {
    const running = launch(this.#program);
    const { stdin, stdout } = running.child;
    // Node's declarations of web streams differ from the DOM's in name only.
    const stream = acp.ndJsonStream(Writable.toWeb(stdin), Readable.toWeb(stdout) as ReadableStream<Uint8Array>);
    const connection = acp
      .client({ name: PRODUCT.name })
      .onNotification(acp.methods.client.session.update, ({ params }) => this.#forwardUpdate(params))
      .onRequest(acp.methods.client.session.requestPermission, ({ params }) => this.#askPermission(params))
      .connect(stream);
    const initialized = connection.agent.request(acp.methods.agent.initialize, {
      protocolVersion: acp.PROTOCOL_VERSION,
      clientCapabilities: {},
    });
    const process = { running, connection, initialized, sessions: new Map() };
    void running.ended.then(() => {
      connection.close();
      if (this.#process === process) this.#process = undefined;
    });
    this.#process = process;
    return process;
  }

  /** Finds or opens the ACP session, and builds the prompt with the context blocks that this session has not seen. */
  async #prepare(process: Process, { session: hubSession, prompt, context }: Job) {
    const { agent, resume } = this.#options;
    const key = resume ?? hubSession;
    const session = process.sessions.get(key ?? '') ?? {
      sessionId: await this.#open(process),
      seen: new Set<string>(),
      isFresh: !resume,
    };
    if (key) process.sessions.set(key, session);
    const unseen = context.filter((block) => !session.seen.has(block.id) && (session.isFresh || block.agent !== agent));
    for (const { id } of context) session.seen.add(id);
    session.isFresh = false;
    return { sessionId: session.sessionId, text: withContext(prompt, unseen) };
  }

  async #open({ connection, initialized }: Process): Promise<string> {
    const { resume } = this.#options;
    const { agentCapabilities } = await initialized;
    const sessionOptions: acp.NewSessionRequest = { cwd: process.cwd(), mcpServers: [] };
    if (!resume) return (await connection.agent.request(acp.methods.agent.session.new, sessionOptions)).sessionId;
    if (!agentCapabilities?.loadSession) throw new Error('This agent cannot resume a session.');
    // Loading replays the session's history as updates. They are dropped, because no turn is in progress.
    await connection.agent.request(acp.methods.agent.session.load, { ...sessionOptions, sessionId: resume });
    return resume;
  }

  #forwardUpdate({ sessionId, update }: acp.SessionNotification): void {
    const turn = this.#turn;
    if (turn?.sessionId !== sessionId) return;
    const { job, titles } = turn;
    if (update.sessionUpdate === 'agent_message_chunk' && update.content.type === 'text') {
      const { text } = update.content;
      job.emit({ type: 'text_delta', content: turn.separator ? turn.separator + text.trimStart() : text });
      turn.separator = '';
    } else if (update.sessionUpdate === 'agent_thought_chunk' && update.content.type === 'text') {
      job.emit({ type: 'thinking', content: update.content.text });
    } else if (update.sessionUpdate === 'tool_call') {
      const tool = update.title.slice(0, 200);
      titles.set(update.toolCallId, tool);
      if (turn.separator !== undefined) turn.separator = '\n\n';
      job.emit({ type: 'tool_call', tool });
    } else if (
      update.sessionUpdate === 'tool_call_update' &&
      (update.status === 'completed' || update.status === 'failed')
    ) {
      job.emit({ type: 'tool_result', tool: titles.get(update.toolCallId), output: update.status });
    }
  }

  /** Forwards a permission request as a question on the hub. If nobody answers, the request is rejected. */
  async #askPermission({
    sessionId,
    toolCall,
    options,
  }: acp.RequestPermissionRequest): Promise<acp.RequestPermissionResponse> {
    const turn = this.#turn;
    const offered = Object.entries(OPTION_IDS).flatMap(([kind, id]) => {
      const option = options.find((each) => each.kind === kind);
      return option ? [{ id, label: oneLine(option.name) || id, optionId: option.optionId }] : [];
    });
    if (turn?.sessionId !== sessionId || offered.length === 0) return { outcome: { outcome: 'cancelled' } };

    const title = (toolCall.title ?? turn.titles.get(toolCall.toolCallId) ?? 'Use a tool').slice(0, MAX_DETAIL_CHARS);
    const input = toolCall.rawInput === undefined ? '' : JSON.stringify(toolCall.rawInput);
    const detail = input.length > MAX_DETAIL_CHARS ? `${input.slice(0, MAX_DETAIL_CHARS)}…` : input;
    const answer = await turn.job.ask(
      `${title}? ${detail}`.trim(),
      offered.map(({ id, label }) => ({ id, label })),
    );
    const chosen = !turn.job.signal.aborted && offered.find(({ id }) => id === (answer ?? 'no'));
    return { outcome: chosen ? { outcome: 'selected', optionId: chosen.optionId } : { outcome: 'cancelled' } };
  }
}

const oneLine = (text: string) =>
  text
    .replace(/[\s\p{C}]+/gu, ' ')
    .slice(0, 120)
    .trim();
