import type { Command } from 'commander';
import { collect } from '../../protocol/collect.ts';
import { MINUTE_MS } from '../../protocol/constants.ts';
import { AIPError } from '../../protocol/errors.ts';
import { parse } from '../../protocol/parse.ts';
import { type BrokerLogin, type Button, type NewButton, newButton } from '../../protocol/records/buttons.ts';
import type { NetworkRecord } from '../../protocol/records/network.ts';
import type { AIPHub } from '../sdk/node.ts';
import { wholeNumber } from './flags.ts';
import { show, stripControls, table } from './output.ts';
import { withPromptFlags } from './prompts.ts';
import { resolveId } from './resolve-id.ts';
import { type Flags, withHubAction } from './target.ts';

const LEARNING_MS = 10 * MINUTE_MS;

const EXAMPLES = `
Examples:
  aip buttons add Milk --prompt "Add milk to my shopping list"         (then press it)
  aip buttons add Tea --topic zigbee2mqtt/kitchen --action double --prompt "Set a timer for 4 minutes" --reply-to Kitchen
  aip buttons add Yes --topic zigbee2mqtt/desk --action single --answer yes`;

type AddFlags = Flags<Partial<NewButton> & { learn?: boolean }>;

export function define(buttons: Command): void {
  buttons.description('Zigbee2MQTT, Tasmota, Shelly and ESPHome buttons, and anything else that publishes to MQTT.');

  withHubAction(buttons.command('list', { isDefault: true }).description('list the buttons'), async (hub, flags) =>
    show(flags, await hub.buttons.list(), describeAll),
  );

  withHubAction(
    withPromptFlags(buttons.command('add'))
      .description('give a button a prompt or an answer; with no --topic, it is learnt from a press')
      .argument('[name]', 'what to call it')
      .option('--name <name>', 'the same')
      .option('--prompt <text>', 'what a press asks')
      .option('--answer <option>', 'or what it answers to the newest question put to it or to --reply-to')
      .option('--topic <topic>', 'where it publishes')
      .option('--action <action>', 'such as single or double (default: any press)')
      .option('--learn', 'learn the action from a press, even with --topic')
      .option('--username <name>', 'a login on the hub’s broker that the device has already')
      .option('--reply-topic <topic>', 'publish its replies there, as text')
      .option('--repeat-ms <n>', 'the same action within this time counts once (default: 300)', wholeNumber)
      .addHelpText('after', EXAMPLES),
    add,
  );

  withHubAction(
    buttons
      .command('remove')
      .description('remove a button, and its login if no other has that')
      .argument('<button>', 'its id or name'),
    async (hub, flags, given: string) =>
      show(
        flags,
        await hub.buttons.remove(await resolveId(given, await hub.buttons.list())),
        ({ name }) => `Removed ${name}.`,
      ),
  );
}

async function add(hub: AIPHub, flags: AddFlags, name = flags.name): Promise<void> {
  // Validate everything except the topic before asking the user to press the button.
  const request = parse(newButton, { ...flags, name, topic: flags.topic ?? 'yet to be learnt' });
  await checkNames(hub, request);
  const network = await hub.network();
  const learnt = flags.learn || !flags.topic ? await learn(hub, flags, network) : undefined;
  const button = await hub.buttons.add({ ...request, ...learnt?.press });
  const { username, password, replyTo, replyTopic, prompt } = button;
  show(flags, { ...button, ...learnt?.login }, () =>
    [
      `Added ${name}: ${button.action ?? 'any press'} on ${button.topic}.`,
      network.broker && !learnt && `The hub hears it on ${network.broker.url}.`,
      password && !learnt && describeLogin({ username, password }, network),
      prompt &&
        !replyTo &&
        !replyTopic &&
        'Its replies stay in the session. To hear them, add it with --reply-to DEVICE.',
    ]
      .filter(Boolean)
      .join('\n'),
  );
}

async function checkNames(hub: AIPHub, { session, agent, replyTo = [] }: NewButton): Promise<void> {
  await Promise.all([session && hub.sessions.get(session), agent && hub.agents.get(agent)]);
  const devices = (await collect(hub.devices.list())).filter(({ status }) => status === 'active');
  const unknown = replyTo.find(
    (to) => !devices.some(({ id, name }) => to === id || to.toLowerCase() === name.toLowerCase()),
  );
  if (unknown) throw new AIPError('not_found', `There is no device ${unknown}.`, { hint: '`aip devices` lists them.' });
}

async function learn(hub: AIPHub, { topic, username: given }: AddFlags, network: NetworkRecord) {
  const login = given ? undefined : await hub.buttons.createLogin();
  if (login && network.broker) console.error(`The hub is listening on ${network.broker.url}.`);
  if (login) console.error(stripControls(describeLogin(login, network)));
  console.error('Press it now.');
  for (const giveUpAt = Date.now() + LEARNING_MS; Date.now() < giveUpAt; ) {
    const press = await hub.buttons.learn({ topic, username: given });
    if (!press) continue;
    const { username = login?.username } = press;
    return { press: { ...press, username }, login: username === login?.username ? login : undefined };
  }
  throw new AIPError('not_found', 'No press was heard in ten minutes.', {
    hint: '`aip devices` shows whether a device was refused. For a payload such as "1" or "ON", give --topic.',
  });
}

function describeLogin({ username, password }: BrokerLogin, { lan, addresses, broker }: NetworkRecord): string {
  const { hostname = 'none yet', port } = addresses[0] ? new URL(addresses[0].mqtt) : {};
  return [
    `${broker ? 'Or point' : 'Point'} the device's MQTT settings at the hub. The password is not shown again.`,
    '',
    `  Host      ${hostname}${lan ? '' : '  (start the hub with --lan to let a real device in)'}`,
    `  Port      ${port ?? ''}`,
    `  User      ${username}`,
    `  Password  ${password}`,
    '',
  ].join('\n');
}

function describeAll(buttons: Button[]): string {
  if (buttons.length === 0) return 'No buttons yet. `aip buttons add --help` shows how to add one.';
  return table(buttons, {
    ID: ({ id }) => id,
    NAME: ({ name }) => name,
    TOPIC: ({ topic }) => topic,
    ACTION: ({ action = 'any' }) => action,
    LOGIN: ({ username }) => username,
    DOES: ({ prompt, answer }) => (prompt ? `asks ${JSON.stringify(prompt)}` : `answers ${answer}`),
  });
}
