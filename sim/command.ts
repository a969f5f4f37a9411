import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface, type Interface } from 'node:readline';
import { type Command, InvalidArgumentError } from 'commander';
import { reportFailure } from '../clients/cli/exit.ts';
import { listed, wholeNumber } from '../clients/cli/flags.ts';
import { interruption } from '../clients/cli/interrupt.ts';
import { show } from '../clients/cli/output.ts';
import { showCode } from '../clients/cli/pair.ts';
import { clientFor, type Target, type TargetFlags, targetOf, withTargetFlags } from '../clients/cli/target.ts';
import { credentialFile, fileStorage } from '../clients/sdk/file-storage.ts';
import { DEFAULT_MQTT_PORT, LINK_PATH } from '../protocol/constants.ts';
import { AIPError } from '../protocol/errors.ts';
import { randomText } from '../protocol/random.ts';
import { MODELS, type Outcome, SimulatedDevice } from './device.ts';
import { FAULTS, type Fault, Luck } from './faults.ts';
import { runFleet, tally } from './fleet.ts';

const DEFAULT_PROMPT = 'Add milk to my todo list';
const MAX_FLEET = 1000;

interface SimFlags extends TargetFlags {
  mqtt?: string;
  faults?: Fault[];
  seed: number;
}

interface DeviceFlags extends SimFlags {
  name: string;
  invite?: string;
  session?: string;
  agent?: string;
  once?: boolean;
  stay?: boolean;
  reset?: boolean;
}

export function define(sim: Command): void {
  sim.description('Simulated devices. They use real sockets and the public protocol, as hardware would.');
  defineDevice(sim, 'button', 'an ESP32 button: MQTT, CBOR, frames of 192 bytes');
  defineDevice(sim, 'phone', 'a phone: WebSocket, JSON');
  withSimFlags(sim.command('fleet'))
    .description('many devices under faults, in a session and with an echo agent of their own; needs the owner’s key')
    .option('--devices <n>', `how many, up to ${MAX_FLEET}`, wholeNumber, 10)
    .option('--presses <n>', 'how many in all', wholeNumber, 100)
    .action(simulateFleet);
}

function defineDevice(sim: Command, model: keyof typeof MODELS, description: string): void {
  withSimFlags(sim.command(model))
    .description(`${description}; it pairs, presses once, and at a terminal waits for more`)
    .argument('[prompt...]', `what a press asks (default: "${DEFAULT_PROMPT}")`)
    .option('--name <name>', 'what the owner sees; each name has a key of its own', `Simulated ${model}`)
    .option('--invite <invite>', 'pair with an invite in place of a code')
    .option('--session <id>', 'the session')
    .option('--agent <id>', 'the agent')
    .option('--once', 'leave after the first answer, even at a terminal')
    .option('--stay', 'stay, even when not at a terminal; each line of input is a press')
    .option('--reset', 'forget its key and pair as a new device')
    .action((words: string[], flags: DeviceFlags) => simulateDevice(model, words.join(' ') || DEFAULT_PROMPT, flags));
}

function withSimFlags(command: Command): Command {
  return withTargetFlags(command)
    .option('--mqtt <url>', 'the broker of a hub elsewhere (default: its host, port 1883)')
    .option('--faults <names>', `"all", "none", or some of ${FAULTS.join(', ')}`, faultsNamed)
    .option('--seed <n>', 'fixes when faults strike', wholeNumber, 1);
}

function faultsNamed(value: string): Fault[] {
  const names = listed(value).flatMap((name) => ({ all: FAULTS, none: [] })[name] ?? name);
  const faults = FAULTS.filter((fault) => names.includes(fault));
  if (faults.length < new Set(names).size) throw new InvalidArgumentError(`The faults are ${FAULTS.join(', ')}.`);
  return faults;
}

function addressesOf({ endpoint, local }: Target, flags: SimFlags) {
  const mqtt = flags.mqtt ?? local?.mqtt ?? `mqtt://${endpoint.hostname}:${DEFAULT_MQTT_PORT}`;
  if (!mqtt.startsWith('mqtt://') || !URL.canParse(mqtt))
    throw new AIPError('bad_request', '--mqtt must look like mqtt://HOST:1883.');
  return { ws: endpoint.origin.replace(/^http/, 'ws') + LINK_PATH, mqtt };
}

async function simulateDevice(modelName: keyof typeof MODELS, prompt: string, flags: DeviceFlags): Promise<void> {
  const { name, invite, session, agent, seed, faults = [] } = flags;
  const model = MODELS[modelName];
  const target = targetOf(flags);
  const fileName = `sim-${encodeURIComponent(name.toWellFormed()).slice(0, 120)}`;
  const file = target.local
    ? join(target.local.folder, 'sim', `${fileName}.json`)
    : credentialFile(fileName, target.endpoint);
  if (flags.reset) rmSync(file, { force: true });

  const print = (event: string) => (outcome: Outcome) =>
    show(flags, { event, ...outcome }, ({ text, error }) => `< ${error?.message ?? text}`);
  let shownCode: string | undefined;
  let isIntroduced = false;
  const device = new SimulatedDevice({
    ...model,
    name,
    invite,
    url: addressesOf(target, flags)[model.pipe],
    flash: fileStorage(file),
    luck: new Luck({ seed, faults }),
    onStream: print('stream'),
    onCode(userCode) {
      if (userCode !== shownCode) showCode(flags, userCode, target);
      shownCode = userCode;
    },
    onReady({ type, ...ready }) {
      if (!isIntroduced) show(flags, { event: 'ready', ...ready }, () => `Connected as ${ready.device}.\n> ${prompt}`);
      isIntroduced = true;
    },
  });

  async function press(words: string): Promise<void> {
    const outcome = await device.press({ prompt: words, session, agent });
    if (outcome.error) throw AIPError.from(outcome.error);
    print('reply')(outcome);
  }

  device.start({ patiently: false });
  let lines: Interface | undefined;
  try {
    // The press waits for the owner, or it would be stale by the time they approve.
    await device.ready();
    if (!flags.stay && (flags.once || !process.stdin.isTTY)) return await press(prompt);
    await press(prompt).catch((error: unknown) => reportFailure(error, flags));
    console.error('Enter presses again, or type something else to ask. Ctrl-C leaves.');
    lines = createInterface({ input: process.stdin });
    lines.on(
      'line',
      (line) => void press(line.trim() || prompt).catch((error: unknown) => reportFailure(error, flags)),
    );
    await device.running;
  } catch (error) {
    const isShutOut = error instanceof AIPError && ['revoked', 'unauthorized'].includes(error.code);
    throw isShutOut ? AIPError.from({ ...error.toJSON(), hint: 'Add --reset to pair it afresh.' }) : error;
  } finally {
    lines?.close();
    await device.stop();
  }
}

async function simulateFleet(flags: SimFlags & { devices: number; presses: number }): Promise<void> {
  const { devices, presses, seed, faults = FAULTS } = flags;
  if (devices < 1 || devices > MAX_FLEET)
    throw new AIPError('bad_request', `--devices must be from 1 to ${MAX_FLEET}.`);
  const target = targetOf(flags);
  const addresses = addressesOf(target, flags);
  const hub = clientFor(target);
  const agent = await hub.agents.add({ id: `fleet-${randomText(6)}`, type: 'echo' });
  const session = await hub.sessions.create({ name: 'Simulated fleet' });
  const paired = new Set<string>();
  try {
    const invite = async () =>
      (await hub.devices.invite({ sessions: [session.id], agents: [agent.id], expiresIn: 600 })).invite;
    const onPaired = (id: string) => paired.add(id);
    const { outcomes, struck } = await runFleet({
      addresses,
      devices,
      presses,
      seed,
      faults,
      invite,
      onPaired,
      signal: interruption(),
    });
    const wrong = [...outcomes].filter(([prompt, { text, error }]) => !error && text !== prompt).length;
    const counts = (counted: object) =>
      Object.entries(counted)
        .map(([name, count]) => `${count} ${name}`)
        .join(', ') || 'none';
    const summary = { presses: outcomes.size, outcomes: tally(outcomes.values()), faults: struck };
    show(flags, summary, () => `${outcomes.size} presses: ${counts(summary.outcomes)}.\nFaults: ${counts(struck)}.`);
    if (wrong > 0) throw new AIPError('internal', `${wrong} answers were not their prompts.`);
  } finally {
    for (const id of paired) await hub.devices.revoke(id);
    await hub.sessions.delete(session.id);
    await hub.agents.remove(agent.id);
  }
}
