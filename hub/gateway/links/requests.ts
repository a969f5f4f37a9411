import { KIB } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import type { DeviceFrame, HubFrame } from '../../../protocol/frames.ts';
import { extended } from '../../../protocol/objects.ts';
import type { QuestionRecord } from '../../../protocol/records/messages.ts';
import type { AgentConnection } from '../../agents/dial-in/task-queue.ts';
import type { TaskQueues } from '../../agents/dial-in/task-queues.ts';
import type { Store } from '../../base/store/store.ts';
import type { Caller } from '../../core/access/grants.ts';
import type { RateLimiter } from '../../core/access/rate-limiter.ts';
import type { Agents } from '../../core/agents/registry.ts';
import type { Questions } from '../../core/deliveries/questions.ts';
import type { Invocations } from '../../core/invocations/invocations.ts';
import { findByRequest, resultOf } from '../../core/invocations/records.ts';
import type { SpeechTiming } from '../../core/invocations/stages.ts';
import type { Ear } from '../../features/voice/spoken-turn.ts';
import type { Outcome } from '../operations/operation.ts';
import type { FrameSender } from './frame-sender.ts';
import type { Outbox } from './outbox.ts';

const MAX_MANIFEST_CHARS = 64 * KIB;

export interface RequestParts {
  store: Store;
  invocations: Invocations;
  rateLimiter: RateLimiter;
  questions: Questions;
  agents: Agents;
  taskQueues: TaskQueues;
  /** Performs an operation of the API. */
  call(name: string, params: unknown, caller: Caller): Promise<Outcome>;
}

/** A link after `ready`. */
export interface SignedIn {
  caller: Caller;
  sender: FrameSender;
  outbox: Outbox;
  ear: Ear;
  line: AgentConnection;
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
      return link.caller.kind === 'agent' ? parts.taskQueues.receive(link.caller.id, link.line, frame) : undefined;
    case 'hello':
    case 'auth':
    case 'pair':
      throw new AIPError('bad_frame', `This link is signed in, and takes no "${frame.type}".`);
    case 'audio':
      return link.ear.hear(frame.id, frame.data);
    case 'audio_end':
      return link.ear.end(frame.id);
  }
}

async function invoke(frame: DeviceFrame<'invoke'>, link: SignedIn, { invocations }: RequestParts): Promise<void> {
  const { caller, sender, outbox, ear } = link;
  const { type, id, prompt, listen, ...rest } = frame;
  const pressOf = (prompt: string) => ({
    callerId: caller.id,
    requestId: id,
    request: extended(rest, { prompt }),
    listen,
    onLink: true,
    owed: true,
  });
  const accept = async (prompt: string, hearing?: SpeechTiming) =>
    void outbox.send(id, await invocations.accept(extended(pressOf(prompt), { hearing })));
  if (listen && prompt !== undefined) throw new AIPError('bad_request', 'Give "prompt" or "listen", not both.');
  await sender.drained();
  if (prompt !== undefined) return accept(prompt);

  if (!listen) throw new AIPError('bad_request', '"prompt" is required, or "listen".');
  if (ear.isRepeat({ ...frame, listen })) return;
  const earlier = await invocations.screen(pressOf(''));
  if (earlier) void outbox.send(id, earlier);
  else await ear.listen({ ...frame, listen }, accept);
}

async function cancel({ id }: DeviceFrame<'cancel'>, link: SignedIn, { store, invocations }: RequestParts) {
  const wasSpeaking = link.outbox.hush(id);
  if (link.ear.cancel(id)) return;
  // It is looked up as a write, which queues behind the commit of words that have just been recognised.
  const row = await store.write((tx) => findByRequest(tx, link.caller.id, id));
  if (row) invocations.cancel(row.id).catch((error: unknown) => link.refuse(error, id));
  else if (!wasSpeaking) throw new AIPError('not_found', 'There is no request with this id to cancel.');
}

async function call({ id, op, params = {} }: DeviceFrame<'call'>, link: SignedIn, parts: RequestParts) {
  const outcome = await parts.call(op, params, link.caller);
  if ('data' in outcome) return link.sender.send({ type: 'result', id, data: outcome.data, meta: outcome.meta });
  resultOf(outcome.reply).then(
    (data) => link.sender.send({ type: 'result', id, data }),
    (error: unknown) => link.refuse(error, id),
  );
}

async function answer(frame: DeviceFrame<'answer'>, link: SignedIn, { questions, rateLimiter }: RequestParts) {
  const { caller, sender, outbox, ear } = link;
  const { id, listen, option = frame.text } = frame;
  async function take(words: string): Promise<void> {
    const closedBefore = await questions.answer(caller.id, id, words);
    if (closedBefore) await sender.send(closedFrame(closedBefore));
  }
  if (option !== undefined) return take(option);
  if (!listen) throw new AIPError('bad_request', '"option", "text" or "listen" is required.');

  if (ear.isRepeat({ id, listen })) return;
  const question = await questions.putTo(caller.id, id);
  if (question.status !== 'open') return sender.send(closedFrame(question));
  rateLimiter.consume(caller, () => 0);
  outbox.hush(id);
  await ear.listen({ id, listen }, async (content) => {
    await sender.send({ type: 'transcript', id, content });
    await take(content);
  });
}

async function offer(frame: DeviceFrame<'serve'>, { caller, line }: SignedIn, { agents, taskQueues }: RequestParts) {
  if (caller.kind !== 'agent')
    throw new AIPError('forbidden', 'Only a device that was paired as an agent can serve one.');
  if (JSON.stringify(frame.manifest).length > MAX_MANIFEST_CHARS)
    throw new AIPError('too_large', 'A manifest may have 64 KiB.');
  const { status } = await agents.enrol(caller.id, frame.agent, frame.manifest);
  await taskQueues.connect(caller.id, line, frame, status !== 'changed');
}

export function closedFrame({ id, status, option }: QuestionRecord): HubFrame<'closed'> {
  return { type: 'closed', id, status: status === 'answered' ? status : 'expired', option };
}
