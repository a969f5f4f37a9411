import type { Tool } from './agent.ts';

type ToolSource = { list(): Promise<Omit<Tool, 'sideEffect'>[]> };

/** In an agent's `tools` setting, this name stands for the tools of the device that made the request. */
export const DEVICE = 'device';

/** The tools that connected devices offer to models. */
export class DeviceTools {
  readonly #sources = new Map<string, ToolSource>();

  /** Registers a device's tools. Returns a function that removes them. */
  offer(deviceId: string, offer: ToolSource): () => void {
    this.#sources.set(deviceId, offer);
    return () => void (this.#sources.get(deviceId) === offer && this.#sources.delete(deviceId));
  }

  async of(deviceId: string): Promise<Tool[]> {
    const tools = (await this.#sources.get(deviceId)?.list()) ?? [];
    // A device does not declare side effects, so each of its tools is assumed to have one.
    return tools.map((tool) => ({ ...tool, sideEffect: 'write' }));
  }
}
