import { z } from 'zod';
import { DAY_MS, MAX_WAIT_SECONDS, SECOND_MS } from '../../../protocol/constants.ts';
import { byId } from '../../../protocol/fields.ts';
import { newAnnouncement, newQuestion, optionsFrom } from '../../../protocol/records/messages.ts';
import { isOwner } from '../../core/access/grants.ts';
import { postMessage, saying } from '../../core/deliveries/messages.ts';
import { countOpenQuestions, describeQuestion, requireQuestion } from '../../core/deliveries/question-records.ts';
import { recipientsOf } from '../../core/deliveries/recipients.ts';
import { type Call, operation } from './operation.ts';

const expiry = (expiresIn: number | undefined, { clock, settings }: Call) =>
  clock.now() + Math.ceil(expiresIn ? expiresIn * SECOND_MS : settings.invocations.keepDays * DAY_MS);

const reachQuestion = async (id: string, { store, caller }: Call) =>
  describeQuestion(await requireQuestion(store.read, id, isOwner(caller) ? undefined : caller.id));

export const PEOPLE_OPERATIONS = [
  operation(
    'announcements.create',
    { needs: 'announce', input: newAnnouncement },
    async ({ text, devices, expiresIn }, call) => ({
      data: await call.store.write(async (tx) => {
        const to = await recipientsOf(tx, devices);
        call.rateLimiter.consume(call.caller, () => 0);
        const id = await postMessage(tx, call.deliveries, {
          ...saying('announcement', text),
          to,
          expiresAt: expiry(expiresIn, call),
        });
        return { id, devices: to };
      }),
    }),
  ),

  operation('questions.create', { needs: 'ask', input: newQuestion }, async (question, call) => ({
    data: await call.store.write(async (tx) => {
      const { caller } = call;
      const devices = await recipientsOf(tx, question.devices, { toAsk: true });
      const open = await countOpenQuestions(tx, caller.id);
      call.rateLimiter.consume(caller, () => open);
      const asking = {
        askerId: caller.id,
        text: question.text,
        options: optionsFrom(question.options),
        fallback: question.default,
      };
      return call.questions.ask(tx, { ...asking, devices, expiresAt: expiry(question.expiresIn, call) });
    }),
  })),

  operation(
    'questions.get',
    { needs: 'ask', input: byId.extend({ wait: z.number().min(0).max(MAX_WAIT_SECONDS).optional() }) },
    async ({ id, wait }, call) => {
      const question = await reachQuestion(id, call);
      // A link takes its frames in order, so nothing may wait on one.
      if (!wait || call.onLink) return { data: question };
      const waiting = new AbortController();
      const stopTimer = call.clock.after(wait * SECOND_MS, () => waiting.abort());
      return { data: await call.questions.outcome(id, waiting.signal).finally(stopTimer) };
    },
  ),

  operation('questions.withdraw', { needs: 'ask', input: byId }, async ({ id }, call) => {
    await reachQuestion(id, call);
    await call.questions.withdraw(id);
    return { data: await reachQuestion(id, call) };
  }),
];
