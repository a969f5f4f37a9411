import { AIPError } from '../../../protocol/errors.ts';
import { Desk } from './desk.ts';

/** A desk for each device that serves an agent, whether or not it is connected. */
export class Desks {
  readonly #byDevice = new Map<string, Desk>();

  of(device: string): Desk {
    const desk = this.#byDevice.get(device) ?? new Desk();
    this.#byDevice.set(device, desk);
    return desk;
  }

  close(device: string): void {
    this.#byDevice.get(device)?.close(new AIPError('agent_failed', "The owner has revoked the agent's device."));
    this.#byDevice.delete(device);
  }
}
