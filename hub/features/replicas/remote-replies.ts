import { AIPError } from '../../../protocol/errors.ts';
import { randomText } from '../../../protocol/random.ts';
import type { Store } from '../../base/store/store.ts';
import type { Database } from '../../base/store/tables.ts';
import type { Stream } from '../../core/deliveries/stream.ts';
import { endingOf, findById, type InvocationRow, streamOf } from '../../core/invocations/records.ts';
import { type ProgressEvent, send, sendOnCommit } from './messages.ts';

interface RemoteReply {
  stream: Stream;
  /** Id of the current subscription. Events with an older id are dropped. */
  subscriptionId: string;
}

/**
 * Relays the replies of runs on other replicas to callers that are connected to this one. Endings are read from the
 * database.
 */
export class RemoteReplies {
  readonly #store: Store;
  readonly #byInvocation = new Map<string, RemoteReply>();

  constructor(store: Store) {
    this.#store = store;
  }

  of(tx: Database, row: InvocationRow): Stream {
    const known = this.#byInvocation.get(row.id);
    return known?.stream ?? this.#follow(tx, row, streamOf(row));
  }

  receive({
    invocation,
    subscriptionId,
    event,
  }: {
    invocation: string;
    subscriptionId: string;
    event: ProgressEvent;
  }): void {
    const reply = this.#byInvocation.get(invocation);
    if (reply?.subscriptionId === subscriptionId) reply.stream.push(event);
  }

  /** Ends a reply if its invocation has ended. Otherwise subscribes again, at the replica that runs the invocation. */
  async check(invocation: string): Promise<void> {
    if (!this.#byInvocation.has(invocation)) return;
    await this.#store.write(async (tx) => {
      const [row, stream] = [await findById(tx, invocation), this.#byInvocation.get(invocation)?.stream];
      const ending = row && endingOf(row);
      if (!stream) return;
      if (row && !ending) return void this.#follow(tx, row, stream.restart());
      this.#byInvocation.delete(invocation);
      if (ending) stream.end(ending);
      else stream.abandon(new AIPError('unavailable', 'The request was not stored.'));
    });
  }

  async checkAll(): Promise<void> {
    await Promise.all([...this.#byInvocation.keys()].map((invocation) => this.check(invocation)));
  }

  /** Runs on the replica that has the run: sends the reply's events to a replica that has subscribed. */
  async forward(
    reply: Stream,
    { invocation, subscriptionId }: { invocation: string; subscriptionId: string },
  ): Promise<void> {
    for await (const event of reply.follow()) {
      if (event.type === 'start' || event.type === 'transcript' || event.type === 'complete' || event.type === 'error')
        continue;
      await send(this.#store, { type: 'event', invocation, subscriptionId, event });
    }
  }

  abandonAll(reason: AIPError): void {
    for (const { stream } of this.#byInvocation.values()) stream.abandon(reason);
    this.#byInvocation.clear();
  }

  #follow(tx: Database, { id, replica }: InvocationRow, stream: Stream): Stream {
    const subscriptionId = randomText(12);
    this.#byInvocation.set(id, { stream, subscriptionId });
    sendOnCommit(tx, { type: 'follow', invocation: id, replica: replica ?? '', subscriptionId });
    return stream;
  }
}
