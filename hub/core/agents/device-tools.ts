import type { Tool } from './agent.ts';

type Offer = { list(): Promise<Omit<Tool, 'sideEffect'>[]> };

/** In an agent's `tools`: those of the device that is asking. */
export const DEVICE = 'device';

/** The tools of devices, for as long as those are connected. */
export class DeviceTools {
  readonly #offers = new Map<string, Offer>();

  /** Returns the function that takes the offer back. */
  offer(deviceId: string, offer: Offer): () => void {
    this.#offers.set(deviceId, offer);
    return () => void (this.#offers.get(deviceId) === offer && this.#offers.delete(deviceId));
  }

  async of(deviceId: string): Promise<Tool[]> {
    const tools = (await this.#offers.get(deviceId)?.list()) ?? [];
    // A device says nothing of side effects, so each of its tools counts as having one.
    return tools.map((tool) => ({ ...tool, sideEffect: 'write' }));
  }
}
