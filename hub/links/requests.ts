import { KIB } from '../../protocol/constants.ts';
import { AIPError } from '../../protocol/errors.ts';
import type { DeviceFrame, HubFrame } from '../../protocol/frames.ts';
import type { QuestionRecord } from '../../protocol/records/messages.ts';
import type { Caller } from '../access/grants.ts';
import type { Line } from '../agents/dial-in/desk.ts';
import type { Desks } from '../agents/dial-in/desks.ts';
import type { Agents } from '../agents/registry.ts';
import type { Outcome } from '../api/operation.ts';
import type { Questions } from '../deliveries/questions.ts';
import type { Invocations } from '../invocations/invocations.ts';
import { findByRequest, resultOf } from '../invocations/records.ts';
import type { Store } from '../store/store.ts';
import type { Outbox } from './outbox.ts';
import type { Wire } from './wire.ts';

const MAX_MANIFEST_CHARS = 64 * KIB;

export interface RequestParts {
  store: Store;
  invocations: Invocations;
  questions: Questions;
  agents: Agents;
  desks: Desks;
  /** Performs an operation of the API. */
  call(name: string, params: unknown, caller: Caller): Promise<Outcome>;
}

/** A link after `ready`. */
export interface SignedIn {
  caller: Caller;
  wire: Wire;
  outbox: Outbox;
  line: Line;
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
      return answer(frame, link, parts);
    case 'serve':
      return offer(frame, link, parts);
    case 'progress':
      if (link.caller.kind === 'agent') parts.desks.of(link.caller.id).receive(link.line, frame);
      return;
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
  if (listen) throw noSpeech('prompt');
  if (prompt === undefined) throw new AIPError('bad_request', '"prompt" is required.');
  await wire.calm();
  const stream = await invocations.accept({
    callerId: caller.id,
    requestId: id,
    request: { ...rest, prompt },
    onLink: true,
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

async function answer(frame: DeviceFrame<'answer'>, { caller, wire }: SignedIn, { questions }: RequestParts) {
  if (frame.listen) throw noSpeech('option');
  const words = frame.option ?? frame.text;
  if (words === undefined) throw new AIPError('bad_request', '"option" or "text" is required.');
  const closedBefore = await questions.answer(caller.id, frame.id, words);
  if (closedBefore) await wire.send(closedFrame(closedBefore));
}

async function offer(frame: DeviceFrame<'serve'>, { caller, line }: SignedIn, { agents, desks }: RequestParts) {
  if (caller.kind !== 'agent')
    throw new AIPError('forbidden', 'Only a device that was paired as an agent can serve one.');
  if (JSON.stringify(frame.manifest).length > MAX_MANIFEST_CHARS)
    throw new AIPError('too_large', 'A manifest may have 64 KiB.');
  const { status } = await agents.enrol(caller.id, frame.agent, frame.manifest);
  await desks.of(caller.id).connect(line, frame, status !== 'changed');
}

export function closedFrame({ id, status, option }: QuestionRecord): HubFrame<'closed'> {
  return { type: 'closed', id, status: status === 'answered' ? status : 'expired', option };
}

const noSpeech = (field: string) =>
  new AIPError('unavailable', 'This hub cannot recognise speech.', { retry: false, hint: `Send "${field}" instead.` });
