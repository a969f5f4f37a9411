import { KIB } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import type { DeviceFrame, HubFrame } from '../../../protocol/frames.ts';
import { dialInSettings } from '../../agents/dial-in/dial-in.ts';
import type { AgentConnection } from '../../agents/dial-in/task-queue.ts';
import type { TaskQueues } from '../../agents/dial-in/task-queues.ts';
import type { EventBus } from '../../base/store/event-bus.ts';
import { CALLER_REVOKED } from '../../core/access/events.ts';
import type { Agents } from '../../core/agents/registry.ts';
import type { Feature } from '../../gateway/feature.ts';
import type { LinkHandler, SignedInLink } from '../../gateway/links/extension.ts';

const MAX_MANIFEST_CHARS = 64 * KIB;

interface DialInOptions {
  events: EventBus;
  agents: Agents;
  taskQueues: TaskQueues;
}

/** Lets a device of kind `agent` serve an agent over its link. `hub/agents/dial-in` is the other end of the task queues. */
export function dialInFeature({ events, agents, taskQueues }: DialInOptions): Feature {
  events.subscribe(CALLER_REVOKED, ({ caller }) => taskQueues.close(caller));
  return { link: (link) => new DialInLink(link, agents, taskQueues) };
}

/** Handles one link's `serve` and `progress` frames, and is the connection on which the agent's tasks are sent. */
class DialInLink implements LinkHandler, AgentConnection {
  readonly #link: SignedInLink;
  readonly #agents: Agents;
  readonly #taskQueues: TaskQueues;

  constructor(link: SignedInLink, agents: Agents, taskQueues: TaskQueues) {
    this.#link = link;
    this.#agents = agents;
    this.#taskQueues = taskQueues;
  }

  get open(): boolean {
    return this.#link.sender.open;
  }

  send(frame: HubFrame): Promise<void> {
    return this.#link.sender.send(frame);
  }

  disconnect(reason: AIPError): void {
    this.#link.close(reason);
  }

  handle(frame: DeviceFrame): Promise<void> | undefined {
    const { id, kind } = this.#link.caller;
    if (frame.type === 'serve') return this.#serve(frame);
    return frame.type === 'progress' && kind === 'agent' ? this.#taskQueues.receive(id, this, frame) : undefined;
  }

  close(): void {
    this.#taskQueues.disconnected(this.#link.caller.id, this);
  }

  async #serve(offer: DeviceFrame<'serve'>): Promise<void> {
    const { id: device, kind } = this.#link.caller;
    const { agent: id, manifest } = offer;
    if (kind !== 'agent') throw new AIPError('forbidden', 'Only a device that was paired as an agent can serve one.');
    if (JSON.stringify(manifest).length > MAX_MANIFEST_CHARS)
      throw new AIPError('too_large', 'A manifest may have 64 KiB.');
    const { status } = await this.#agents.enrol(device, { id, settings: dialInSettings(device, manifest) }, manifest);
    await this.#taskQueues.connect(device, this, offer, status !== 'changed');
  }
}
