import { AIPError } from '../../../protocol/errors.ts';
import type { InvokeResult } from '../../../protocol/invoke.ts';
import { ROUTES } from '../../../protocol/routes.ts';
import { resultOf } from '../../core/deliveries/stream.ts';
import type { Call, Operation } from './operation.ts';

const ORDER = Object.keys(ROUTES);

/** Every operation of a hub. HTTP, links, MCP and the OpenAPI document are all served from this table. */
export class OperationTable {
  readonly #byName = new Map<string, Operation>();

  add(operations: Operation[]): void {
    for (const operation of operations) this.#byName.set(operation.name, operation);
  }

  /** In the order of `ROUTES`, where a fixed path comes before a pattern that would match it too. */
  list(): Operation[] {
    return ORDER.flatMap((name) => this.#byName.get(name) ?? []);
  }

  require(name: string): Operation {
    const operation = this.#byName.get(name);
    if (!operation) throw new AIPError('not_found', `There is no operation ${name}.`);
    return operation;
  }

  /**
   * Runs `invoke` and waits for the whole result, for transports that do not stream. A caller that disconnects cancels
   * nothing: the reply is still stored in its session.
   */
  async invokeAndWait(request: object, call: Call): Promise<InvokeResult> {
    const outcome = await this.require('invoke').perform(request, call);
    if (!('reply' in outcome)) throw new Error('invoke gave no reply');
    return resultOf(outcome.reply);
  }
}
