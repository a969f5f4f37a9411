import { MAX_WAIT_SECONDS, SECOND_MS } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import { byId, nothing } from '../../../protocol/fields.ts';
import {
  buttonLearning,
  type NewButton,
  type NewPrompt,
  newButton,
  newPrompt,
} from '../../../protocol/records/buttons.ts';
import { isOwner, mayUseAgent, mayUseSession } from '../../core/access/grants.ts';
import { recipientsOf } from '../../core/deliveries/recipients.ts';
import { deviceGrant, grantFrom } from '../../gateway/operations/granting.ts';
import { type Call, operation } from '../../gateway/operations/operation.ts';
import { isButton } from './records.ts';

const DEFAULT_REPEAT_MS = 300;

/** Checks what a button or a prompt names. Its grant is that, and nothing more. */
async function resolve({ session, agent, replyTo, ...rest }: NewButton | NewPrompt, call: Call) {
  call.buttons.check(rest);
  const named = { sessions: session ? [session] : undefined, agents: agent ? [agent] : undefined };
  if ([session, agent].includes('*')) throw new AIPError('bad_request', 'Name one session and one agent, not "*".');
  const grant = await grantFrom({ ...named, scopes: ['invoke'] }, deviceGrant(call), call);
  const devices = replyTo && (await recipientsOf(call.store.read, replyTo));
  return { grant, resolved: { session: session && grant.sessions[0], agent, replyTo: devices } };
}

async function remove(id: string, what: 'button' | 'prompt', { buttons, caller }: Call) {
  const found = buttons.find(id);
  if (!found || isButton(found) !== (what === 'button')) throw new AIPError('not_found', `There is no ${what} ${id}.`);
  await buttons.remove(id, caller.id);
  return { data: found };
}

export const BUTTON_OPERATIONS = [
  operation('buttons.add', { needs: 'admin', input: newButton }, async (request, call) => {
    const { buttons, stock } = call;
    // The session and the agent are the defaults of its grant, which `devices.update` can change.
    const { session, agent, repeatMs = DEFAULT_REPEAT_MS, ...button } = request;
    const { grant, resolved } = await resolve(request, call);
    const login = button.username ? { username: stock.logins.require(button.username) } : await stock.logins.create();
    const id = await buttons.add(
      { ...button, repeatMs, replyTo: resolved.replyTo, username: login.username },
      grant,
      call.caller.id,
    );
    await stock.subscribe();
    return { data: { ...buttons.find(id), session: grant.sessions[0], agent: grant.agents[0], ...login } };
  }),

  operation('buttons.list', { needs: 'admin', input: nothing }, async (_, { buttons, callers }) => ({
    data: await Promise.all(
      buttons.buttons.map(async (button) => {
        const { sessions, agents } = await callers.current(button.id);
        return { ...button, session: sessions[0], agent: agents[0] };
      }),
    ),
  })),

  operation('buttons.remove', { needs: 'admin', input: byId }, ({ id }, call) => remove(id, 'button', call)),

  operation('buttons.login', { needs: 'admin', input: nothing }, async (_, { stock }) => ({
    data: await stock.logins.create(),
  })),

  operation(
    'buttons.learn',
    { needs: 'admin', input: buttonLearning },
    async ({ wait, ...from }, { stock, onLink }) => {
      if (onLink) throw new AIPError('bad_request', 'A link takes its frames in order, so wait for a press over HTTP.');
      if (from.username) stock.logins.require(from.username);
      return { data: (await stock.learn(from, (wait ?? MAX_WAIT_SECONDS) * SECOND_MS)) ?? null };
    },
  ),

  operation('prompts.add', { needs: 'admin', input: newPrompt }, async (prompt, call) => {
    const { grant, resolved } = await resolve(prompt, call);
    return { data: call.buttons.find(await call.buttons.add({ ...prompt, ...resolved }, grant, call.caller.id)) };
  }),

  operation('prompts.list', { needs: 'invoke', input: nothing }, async (_, { buttons, caller }) => ({
    data: buttons.all
      .filter((each) => !isButton(each))
      .filter(
        ({ session, agent }) => (!session || mayUseSession(caller, session)) && (!agent || mayUseAgent(caller, agent)),
      )
      .map((prompt) => (isOwner(caller) ? prompt : { ...prompt, replyTo: undefined })),
  })),

  operation('prompts.remove', { needs: 'admin', input: byId }, ({ id }, call) => remove(id, 'prompt', call)),
];
