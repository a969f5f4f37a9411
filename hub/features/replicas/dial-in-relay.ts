import type { DeviceFrame } from '../../../protocol/frames.ts';
import { randomText } from '../../../protocol/random.ts';
import type { AgentConnection } from '../../agents/dial-in/task-queue.ts';
import type { TaskQueues, TaskRelay } from '../../agents/dial-in/task-queues.ts';
import type { Store } from '../../base/store/store.ts';
import { type DialInMessage, send } from './messages.ts';

interface Near {
  name: string;
  line: AgentConnection;
  offer: DeviceFrame<'serve'>;
  /** The tasks that other replicas have given it. */
  tasks: Set<string>;
}

interface Far extends AgentConnection {
  open: boolean;
  name: string;
  replica: string;
}

/** Lets every replica send tasks to a dial-in agent that is connected to only one of them. */
export class DialInRelay implements TaskRelay {
  readonly #store: Store;
  readonly #taskQueues: TaskQueues;
  readonly #near = new Map<string, Near>();
  readonly #far = new Map<string, Far>();

  constructor({ store, taskQueues }: { store: Store; taskQueues: TaskQueues }) {
    this.#store = store;
    this.#taskQueues = taskQueues;
  }

  async wantedOf(agent: string): Promise<string[]> {
    const unfinished = this.#store.read.selectFrom('invocations').select('id').where('ended_at', 'is', null);
    return (await unfinished.where('agent_id', '=', agent).execute()).map(({ id }) => id);
  }

  seated(device: string, line: AgentConnection, offer: DeviceFrame<'serve'>): Promise<void> {
    const name = randomText(12);
    this.#near.set(device, { name, line, offer, tasks: new Set() });
    return send(this.#store, { type: 'seated', device, line: name, offer });
  }

  async progress(device: string, line: AgentConnection, frame: DeviceFrame<'progress'>): Promise<void> {
    const near = this.#near.get(device);
    if (near?.line !== line || !near.tasks.has(frame.id)) return;
    await send(this.#store, { type: 'progress', device, line: near.name, frame });
  }

  hungUp(device: string, line: AgentConnection): void {
    const near = this.#near.get(device);
    if (near?.line !== line) return;
    this.#near.delete(device);
    void send(this.#store, { type: 'hung up', device, line: near.name });
  }

  /** For a replica that has just joined. */
  announce(): void {
    for (const [device, { name, offer }] of this.#near)
      void send(this.#store, { type: 'seated', device, line: name, offer });
  }

  /** The replica that gave this task may be dead, and the agent waiting for its word. */
  endTask(id: string): void {
    for (const { line, tasks } of this.#near.values()) if (tasks.delete(id)) void line.send({ type: 'task_end', id });
  }

  keepOnly(replicas: string[]): void {
    for (const far of this.#far.values()) if (!replicas.includes(far.replica)) far.open = false;
  }

  take(message: DialInMessage, replica: string): void {
    const { device, line: name } = message;
    const [near, far] = [this.#near.get(device), this.#far.get(device)];
    if (message.type === 'seated') {
      const forward: AgentConnection['send'] = (frame) =>
        send(this.#store, { type: 'for agent', device, line: name, frame });
      const line = { open: true, name, replica, send: forward, disconnect() {} };
      this.#far.set(device, line);
      void this.#taskQueues.of(device).attach(line, message.offer);
    } else if (message.type === 'for agent' && near?.name === name) {
      if (message.frame.type === 'task') near.tasks.add(message.frame.id);
      if (message.frame.type === 'task_end') near.tasks.delete(message.frame.id);
      void near.line.send(message.frame);
    } else if (far?.name === name) {
      if (message.type === 'progress') this.#taskQueues.of(device).receive(far, message.frame);
      if (message.type === 'hung up') far.open = false;
    }
  }
}
