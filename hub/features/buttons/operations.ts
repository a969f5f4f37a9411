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
import type { Store } from '../../base/store/store.ts';
import type { Callers } from '../../core/access/callers.ts';
import { isOwner, mayUseAgent, mayUseSession } from '../../core/access/grants.ts';
import { recipientsOf } from '../../core/deliveries/recipients.ts';
import type { GrantResolver } from '../../gateway/operations/grant-resolver.ts';
import { type Call, type Operation, operation } from '../../gateway/operations/operation.ts';
import type { ButtonBridge } from './button-bridge.ts';
import type { Buttons } from './buttons.ts';
import { isButton } from './records.ts';

const DEFAULT_REPEAT_MS = 300;

interface ButtonOperationsOptions {
  store: Store;
  callers: Callers;
  grants: GrantResolver;
  buttons: Buttons;
  bridge: ButtonBridge;
}

export function buttonOperations({ store, callers, grants, buttons, bridge }: ButtonOperationsOptions): Operation[] {
  /**
   * Resolves the session, agent and reply devices of a new button or prompt. Its grant covers only that session and
   * agent.
   */
  async function resolve({ session, agent, replyTo, ...rest }: NewButton | NewPrompt) {
    buttons.checkCanAdd(rest);
    const named = { sessions: session ? [session] : undefined, agents: agent ? [agent] : undefined };
    if ([session, agent].includes('*')) throw new AIPError('bad_request', 'Name one session and one agent, not "*".');
    const grant = await grants.resolve({ ...named, scopes: ['invoke'] }, grants.forDevice);
    const devices = replyTo && (await recipientsOf(store.read, replyTo));
    return { grant, resolved: { session: session && grant.sessions[0], agent, replyTo: devices } };
  }

  async function remove(id: string, what: 'button' | 'prompt', { caller }: Call) {
    const found = buttons.find(id);
    if (!found || isButton(found) !== (what === 'button'))
      throw new AIPError('not_found', `There is no ${what} ${id}.`);
    await buttons.remove(id, caller.id);
    return { data: found };
  }

  return [
    operation('buttons.add', { needs: 'admin', input: newButton }, async (request, { caller }) => {
      // The session and the agent are stored only as the defaults of the button's grant, which `devices.update` can
      // change.
      const { session, agent, repeatMs = DEFAULT_REPEAT_MS, ...button } = request;
      const { grant, resolved } = await resolve(request);
      const login = button.username
        ? { username: bridge.logins.require(button.username) }
        : await bridge.logins.create();
      const id = await buttons.add(
        { ...button, repeatMs, replyTo: resolved.replyTo, username: login.username },
        grant,
        caller.id,
      );
      await bridge.subscribe();
      return { data: { ...buttons.find(id), session: grant.sessions[0], agent: grant.agents[0], ...login } };
    }),

    operation('buttons.list', { needs: 'admin', input: nothing }, async () => ({
      data: await Promise.all(
        buttons.buttons.map(async (button) => {
          const { sessions, agents } = await callers.current(button.id);
          return { ...button, session: sessions[0], agent: agents[0] };
        }),
      ),
    })),

    operation('buttons.remove', { needs: 'admin', input: byId }, ({ id }, call) => remove(id, 'button', call)),

    operation('buttons.login', { needs: 'admin', input: nothing }, async () => ({
      data: await bridge.logins.create(),
    })),

    operation('buttons.learn', { needs: 'admin', input: buttonLearning }, async ({ wait, ...from }, { onLink }) => {
      if (onLink) throw new AIPError('bad_request', 'A link takes its frames in order, so wait for a press over HTTP.');
      if (from.username) bridge.logins.require(from.username);
      return { data: (await bridge.learn(from, (wait ?? MAX_WAIT_SECONDS) * SECOND_MS)) ?? null };
    }),

    operation('prompts.add', { needs: 'admin', input: newPrompt }, async (prompt, { caller }) => {
      const { grant, resolved } = await resolve(prompt);
      return { data: buttons.find(await buttons.add({ ...prompt, ...resolved }, grant, caller.id)) };
    }),

    operation('prompts.list', { needs: 'invoke', input: nothing }, async (_, { caller }) => ({
      data: buttons.all
        .filter((each) => !isButton(each))
        .filter(
          ({ session, agent }) =>
            (!session || mayUseSession(caller, session)) && (!agent || mayUseAgent(caller, agent)),
        )
        .map((prompt) => (isOwner(caller) ? prompt : { ...prompt, replyTo: undefined })),
    })),

    operation('prompts.remove', { needs: 'admin', input: byId }, ({ id }, call) => remove(id, 'prompt', call)),
  ];
}
