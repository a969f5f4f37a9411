import { AIPError } from '../../../protocol/errors.ts';
import type { DeviceFrame } from '../../../protocol/frames.ts';
import { type AgentConnection, TaskQueue } from './task-queue.ts';

/** Carries the lines that end here on to other replicas. */
export interface TaskRelay {
  /** The tasks that any replica may still want of an agent. */
  wantedOf(agent: string): Promise<string[]>;
  seated(device: string, line: AgentConnection, offer: DeviceFrame<'serve'>): Promise<void>;
  progress(device: string, line: AgentConnection, frame: DeviceFrame<'progress'>): Promise<void>;
  hungUp(device: string, line: AgentConnection): void;
}

/** A desk for each device that serves an agent, whether or not it is connected. */
export class TaskQueues {
  relay?: TaskRelay;
  readonly #byDevice = new Map<string, TaskQueue>();

  of(device: string): TaskQueue {
    const desk = this.#byDevice.get(device) ?? new TaskQueue();
    this.#byDevice.set(device, desk);
    return desk;
  }

  async connect(device: string, line: AgentConnection, offer: DeviceFrame<'serve'>, approved: boolean): Promise<void> {
    const [desk, { agent }] = [this.of(device), offer];
    const wanted = await this.relay?.wantedOf(agent);
    await desk.attach(line, offer, () => ({ type: 'serving', agent, approved, tasks: wanted ?? desk.wanted }));
    if (line.open) await this.relay?.seated(device, line, offer);
  }

  async receive(device: string, line: AgentConnection, frame: DeviceFrame<'progress'>): Promise<void> {
    this.of(device).receive(line, frame);
    await this.relay?.progress(device, line, frame);
  }

  disconnected(device: string, line: AgentConnection): void {
    this.relay?.hungUp(device, line);
  }

  close(device: string): void {
    this.#byDevice.get(device)?.close(new AIPError('agent_failed', "The owner has revoked the agent's device."));
    this.#byDevice.delete(device);
  }
}
