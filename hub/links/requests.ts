import { AIPError } from '../../protocol/errors.ts';
import type { DeviceFrame } from '../../protocol/frames.ts';
import type { Caller } from '../access/grants.ts';
import type { Outcome } from '../api/operation.ts';
import type { Invocations } from '../invocations/invocations.ts';
import { findByRequest, resultOf } from '../invocations/records.ts';
import type { Store } from '../store/store.ts';
import type { Outbox } from './outbox.ts';
import type { Wire } from './wire.ts';

export interface RequestParts {
  store: Store;
  invocations: Invocations;
  /** Performs an operation of the API. */
  call(name: string, params: unknown, caller: Caller): Promise<Outcome>;
}

/** A link after `ready`. */
export interface SignedIn {
  caller: Caller;
  wire: Wire;
  outbox: Outbox;
  refuse(error: unknown, id?: string): Promise<void>;
}

/** Deals with one frame on a link that is ready. It waits for the disk but never for an agent. An error is a refusal. */
export async function serve(frame: DeviceFrame, link: SignedIn, parts: RequestParts): Promise<void> {
  switch (frame.type) {
    case 'invoke':
      return invoke(frame, link, parts);
    case 'ack':
      return link.outbox.acknowledge(frame.id);
    case 'cancel':
      return cancel(frame, link, parts);
    case 'call':
      return call(frame, link, parts);
    case 'answer':
      throw new AIPError('not_found', 'There is no such question.');
    case 'hello':
    case 'auth':
    case 'pair':
      throw new AIPError('bad_frame', `This link is signed in, and takes no "${frame.type}".`);
    default:
    // Audio is ignored while nothing is listening.
  }
}

async function invoke(frame: DeviceFrame<'invoke'>, { caller, wire, outbox }: SignedIn, { invocations }: RequestParts) {
  const { type, id, prompt, listen, ...rest } = frame;
  if (listen) {
    throw new AIPError('unavailable', 'This hub cannot recognise speech.', { retry: false, hint: 'Send a "prompt".' });
  }
  if (prompt === undefined) throw new AIPError('bad_request', '"prompt" is required.');
  await wire.calm();
  const stream = await invocations.accept({
    callerId: caller.id,
    requestId: id,
    request: { ...rest, prompt },
    owed: true,
  });
  void outbox.send(id, stream);
}

async function cancel({ id }: DeviceFrame<'cancel'>, { caller }: SignedIn, { store, invocations }: RequestParts) {
  const row = await findByRequest(store.read, caller.id, id);
  if (!row) throw new AIPError('not_found', 'There is no request with this id to cancel.');
  void invocations.cancel(row.id);
}

async function call({ id, op, params = {} }: DeviceFrame<'call'>, link: SignedIn, parts: RequestParts) {
  const outcome = await parts.call(op, params, link.caller);
  if ('data' in outcome) return link.wire.send({ type: 'result', id, data: outcome.data, meta: outcome.meta });
  resultOf(outcome.reply).then(
    (data) => link.wire.send({ type: 'result', id, data }),
    (error: unknown) => link.refuse(error, id),
  );
}
