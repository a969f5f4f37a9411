import { textOf } from '../../../protocol/block-text.ts';
import { LIMITS } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import type { DeviceFrame, HubFrame } from '../../../protocol/frames.ts';
import { optionsFrom } from '../../../protocol/records/messages.ts';
import type { TaskEvent } from '../../../protocol/tasks.ts';
import { Wakeup } from '../../../protocol/wakeup.ts';
import type { AgentEvent, AgentRequest, ConnectedAgent } from '../../core/agents/agent.ts';

/**
 * Limits the events that a task has received and its run has not read. They pile up only while a person is being asked.
 */
const MAX_UNREAD_CHARS = 4 * LIMITS.replyChars;
const FRAME_MARGIN_BYTES = 4096;

/** The link on which an agent is served. */
export interface AgentConnection {
  readonly open: boolean;
  send(frame: HubFrame): Promise<void>;
  disconnect(reason: AIPError): void;
}

interface Task {
  /** Holds all that the agent needs to continue the task, so it can be sent any number of times. */
  frame: HubFrame<'task'>;
  unread: TaskEvent[];
  unreadChars: number;
  failure?: AIPError;
}

/** The tasks of one dial-in agent. They survive a reconnection, but fail if the agent's process restarts. */
export class TaskQueue {
  readonly #tasks = new Map<string, Task>();
  readonly #changed = new Wakeup();
  #offer?: DeviceFrame<'serve'>;
  #connection?: AgentConnection;
  #closed?: AIPError;

  get isOnline(): boolean {
    return this.#connection?.open ?? false;
  }

  /** The ids of the tasks that have not failed. */
  get activeTaskIds(): string[] {
    return [...this.#tasks.values()].flatMap(({ frame, failure }) => (failure ? [] : frame.id));
  }

  /** Makes this the agent's connection. Sends the greeting, and then every active task again. */
  async attach(connection: AgentConnection, offer: DeviceFrame<'serve'>, greeting?: () => HubFrame): Promise<void> {
    if (this.#connection !== connection)
      this.#connection?.disconnect(new AIPError('conflict', 'This agent has connected from somewhere else.'));
    if (this.#offer?.instance !== offer.instance) this.#failAll(restarted());
    this.#connection = connection;
    this.#offer = offer;
    this.#changed.wake();
    const tasks = [...this.#tasks.values()].filter(({ failure }) => !failure);
    if (greeting) await connection.send(greeting());
    for (const { frame } of tasks) await connection.send(frame);
  }

  /** Events are numbered, so that the agent can send them again after a lost link. */
  receive(connection: AgentConnection, { id, index, event }: DeviceFrame<'progress'>): void {
    const task = this.#tasks.get(id);
    if (connection !== this.#connection || !task || task.failure || index !== task.frame.received) return;
    task.frame.received++;
    task.unread.push(event);
    task.unreadChars += JSON.stringify(event).length;
    if (task.unreadChars > MAX_UNREAD_CHARS)
      task.failure = new AIPError('too_large', 'The agent sent too much at once.');
    this.#changed.wake();
  }

  /** Waits until the agent is online. */
  async connect(signal: AbortSignal): Promise<ConnectedAgent> {
    const offer = await this.#until(signal, () => {
      if (this.#closed) throw this.#closed;
      return this.isOnline ? this.#offer : undefined;
    });
    return { manifest: offer.manifest, run: (request, signal) => this.#run(offer.instance, request, signal) };
  }

  close(reason: AIPError): void {
    this.#closed = reason;
    this.#failAll(reason);
  }

  async *#run(instance: string, request: AgentRequest, signal: AbortSignal): AsyncGenerator<AgentEvent> {
    const task: Task = { frame: await frameOf(request), unread: [], unreadChars: 0 };
    const { frame } = task;
    if (this.#closed || this.#offer?.instance !== instance) throw this.#closed ?? restarted();
    this.#tasks.set(frame.id, task);
    try {
      void this.#connection?.send(frame);
      for (;;) {
        const event = await this.#until(signal, () => nextOf(task));
        if (event.type === 'complete') return;
        if (event.type === 'error') throw new AIPError('agent_failed', event.message);
        if (event.type !== 'question') yield event;
        else {
          frame.answers.push((await request.ask(event.text, optionsFrom(event.options))) ?? null);
          void this.#connection?.send(frame);
        }
      }
    } finally {
      this.#tasks.delete(frame.id);
      void this.#connection?.send({ type: 'task_end', id: frame.id });
    }
  }

  async #until<Found>(signal: AbortSignal, find: () => Found | undefined): Promise<Found> {
    const wake = () => this.#changed.wake();
    signal.addEventListener('abort', wake);
    try {
      for (;;) {
        signal.throwIfAborted();
        const found = find();
        if (found) return found;
        await this.#changed.wait();
      }
    } finally {
      signal.removeEventListener('abort', wake);
    }
  }

  #failAll(reason: AIPError): void {
    for (const task of this.#tasks.values()) task.failure ??= reason;
    this.#changed.wake();
  }
}

function nextOf(task: Task): TaskEvent | undefined {
  const event = task.unread.shift();
  if (!event && task.failure) throw task.failure;
  if (task.unread.length === 0) task.unreadChars = 0;
  return event;
}

async function frameOf({
  invocationId,
  prompt,
  session,
  context,
  traceId,
  traceparent,
}: AgentRequest): Promise<HubFrame<'task'>> {
  const blocks = (await context.blocks()).map((block) => ({
    id: block.id,
    text: textOf(block),
    agent: block.source?.agent,
  }));
  const frame: HubFrame<'task'> = {
    type: 'task',
    id: invocationId,
    prompt,
    session,
    traceId,
    traceparent,
    context: blocks,
    received: 0,
    answers: [],
  };
  if (Buffer.byteLength(JSON.stringify(frame)) <= LIMITS.frameBytes - FRAME_MARGIN_BYTES) return frame;
  throw new AIPError('too_large', 'For an agent that dials in, the prompt and its context may have 1 MiB together.');
}

const restarted = () =>
  new AIPError('interrupted', 'The agent was restarted while it was working.', {
    hint: 'It may have acted already, so check before you ask again.',
  });
