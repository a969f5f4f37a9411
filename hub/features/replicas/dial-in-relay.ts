import type { DeviceFrame } from '../../../protocol/frames.ts';
import { randomText } from '../../../protocol/random.ts';
import type { AgentConnection } from '../../agents/dial-in/task-queue.ts';
import type { TaskQueues, TaskRelay } from '../../agents/dial-in/task-queues.ts';
import type { Store } from '../../base/store/store.ts';
import { unfinished } from '../../core/invocations/placement.ts';
import { type DialInMessage, send } from './messages.ts';

/** A dial-in agent's connection to this replica. */
interface LocalConnection {
  id: string;
  connection: AgentConnection;
  offer: DeviceFrame<'serve'>;
  /** The ids of the tasks that other replicas have sent to the agent. */
  tasks: Set<string>;
}

/** A proxy for a dial-in agent's connection to another replica. */
interface RemoteConnection extends AgentConnection {
  open: boolean;
  id: string;
  replica: string;
}

/** Lets every replica send tasks to a dial-in agent that is connected to only one of them. */
export class DialInRelay implements TaskRelay {
  readonly #store: Store;
  readonly #taskQueues: TaskQueues;
  readonly #local = new Map<string, LocalConnection>();
  readonly #remote = new Map<string, RemoteConnection>();

  constructor({ store, taskQueues }: { store: Store; taskQueues: TaskQueues }) {
    this.#store = store;
    this.#taskQueues = taskQueues;
  }

  async activeTaskIds(agent: string): Promise<string[]> {
    return (await unfinished(this.#store.read).where('agent_id', '=', agent).execute()).map(({ id }) => id);
  }

  connected(device: string, connection: AgentConnection, offer: DeviceFrame<'serve'>): Promise<void> {
    const id = randomText(12);
    this.#local.set(device, { id, connection, offer, tasks: new Set() });
    return send(this.#store, { type: 'agent connected', device, connectionId: id, offer });
  }

  async progress(device: string, connection: AgentConnection, frame: DeviceFrame<'progress'>): Promise<void> {
    const local = this.#local.get(device);
    if (local?.connection !== connection || !local.tasks.has(frame.id)) return;
    await send(this.#store, { type: 'progress', device, connectionId: local.id, frame });
  }

  disconnected(device: string, connection: AgentConnection): void {
    const local = this.#local.get(device);
    if (local?.connection !== connection) return;
    this.#local.delete(device);
    void send(this.#store, { type: 'agent disconnected', device, connectionId: local.id });
  }

  /** Announces the local connections again, for a replica that has just joined. */
  announce(): void {
    for (const [device, { id, offer }] of this.#local)
      void send(this.#store, { type: 'agent connected', device, connectionId: id, offer });
  }

  /**
   * Sends `task_end` for an ended invocation. The replica that sent the task may be dead, which would leave the agent
   * waiting.
   */
  endTask(id: string): void {
    for (const { connection, tasks } of this.#local.values())
      if (tasks.delete(id)) void connection.send({ type: 'task_end', id });
  }

  closeAllExcept(replicas: string[]): void {
    for (const remote of this.#remote.values()) if (!replicas.includes(remote.replica)) remote.open = false;
  }

  receive(message: DialInMessage, replica: string): void {
    const { device, connectionId: id } = message;
    const [local, remote] = [this.#local.get(device), this.#remote.get(device)];
    if (message.type === 'agent connected') {
      const forward: AgentConnection['send'] = (frame) =>
        send(this.#store, { type: 'for agent', device, connectionId: id, frame });
      const connection = { open: true, id, replica, send: forward, disconnect() {} };
      this.#remote.set(device, connection);
      void this.#taskQueues.of(device).attach(connection, message.offer);
    } else if (message.type === 'for agent' && local?.id === id) {
      if (message.frame.type === 'task') local.tasks.add(message.frame.id);
      if (message.frame.type === 'task_end') local.tasks.delete(message.frame.id);
      void local.connection.send(message.frame);
    } else if (remote?.id === id) {
      if (message.type === 'progress') this.#taskQueues.of(device).receive(remote, message.frame);
      if (message.type === 'agent disconnected') remote.open = false;
    }
  }
}
