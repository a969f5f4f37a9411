import { AIPError } from '../../../protocol/errors.ts';
import type { DeviceFrame } from '../../../protocol/frames.ts';
import { type AgentConnection, TaskQueue } from './task-queue.ts';

/** Makes the agents that are connected to this replica available to the other replicas. */
export interface TaskRelay {
  /** The ids of the agent's tasks that may still be active on any replica. */
  activeTaskIds(agent: string): Promise<string[]>;
  connected(device: string, connection: AgentConnection, offer: DeviceFrame<'serve'>): Promise<void>;
  progress(device: string, connection: AgentConnection, frame: DeviceFrame<'progress'>): Promise<void>;
  disconnected(device: string, connection: AgentConnection): void;
}

/** A task queue for each device that serves an agent, whether or not the device is connected. */
export class TaskQueues {
  relay?: TaskRelay;
  readonly #byDevice = new Map<string, TaskQueue>();

  of(device: string): TaskQueue {
    const queue = this.#byDevice.get(device) ?? new TaskQueue();
    this.#byDevice.set(device, queue);
    return queue;
  }

  async connect(
    device: string,
    connection: AgentConnection,
    offer: DeviceFrame<'serve'>,
    approved: boolean,
  ): Promise<void> {
    const [queue, { agent }] = [this.of(device), offer];
    const active = await this.relay?.activeTaskIds(agent);
    await queue.attach(connection, offer, () => ({
      type: 'serving',
      agent,
      approved,
      tasks: active ?? queue.activeTaskIds,
    }));
    if (connection.open) await this.relay?.connected(device, connection, offer);
  }

  async receive(device: string, connection: AgentConnection, frame: DeviceFrame<'progress'>): Promise<void> {
    this.of(device).receive(connection, frame);
    await this.relay?.progress(device, connection, frame);
  }

  disconnected(device: string, connection: AgentConnection): void {
    this.relay?.disconnected(device, connection);
  }

  close(device: string): void {
    this.#byDevice.get(device)?.close(new AIPError('agent_failed', "The owner has revoked the agent's device."));
    this.#byDevice.delete(device);
  }
}
