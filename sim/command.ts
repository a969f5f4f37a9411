import { type Command, Option } from 'commander';
import { wholeNumber } from '../clients/cli/flags.ts';
import { interruptSignal } from '../clients/cli/interrupt.ts';
import { show } from '../clients/cli/output.ts';
import { withDeviceFlags } from '../clients/cli/pair.ts';
import { clientFor, targetOf, withTargetFlags } from '../clients/cli/target.ts';
import { AIPError } from '../protocol/errors.ts';
import { randomText } from '../protocol/random.ts';
import type { MODELS } from './device.ts';
import { FAULTS } from './faults.ts';
import { addressesOf, type SimFlags, withSimFlags } from './flags.ts';
import { runFleet, tally } from './fleet.ts';
import type { SimKioskFlags } from './kiosk.ts';
import { type PlayFlags, playDevice } from './play.ts';
import type { XiaozhiFlags } from './xiaozhi/play.ts';

const DEFAULT_PROMPT = 'Add milk to my todo list';
const MAX_FLEET = 1000;

export function define(sim: Command): void {
  sim.description('Simulated devices. They use real sockets and the public protocol, as hardware would.');
  defineDevice(sim, 'button', 'an ESP32 button: MQTT, CBOR, frames of 192 bytes');
  defineDevice(sim, 'phone', 'a phone: WebSocket, JSON');
  withDeviceFlags(withTargetFlags(sim.command('kiosk')), 'Simulated kiosk')
    .description('a voice kiosk with no sound card: it pairs, says one thing, and listens to the reply')
    .argument('[words...]', `what it says (default: "${DEFAULT_PROMPT}")`)
    .option('--audio <file>', 'a recording to say instead')
    .option('--out <file>', 'save what it plays as WAV')
    .option('--listen', 'say nothing, and stay for announcements and timers')
    .action(async (words: string[], flags: SimKioskFlags) =>
      (await import('./kiosk.ts')).playKiosk(words.join(' ') || DEFAULT_PROMPT, flags),
    );
  withTargetFlags(sim.command('xiaozhi'))
    .description('a stock xiaozhi speaker, as strict as its firmware: it is activated, says one thing, and listens')
    .argument('[words...]', `what it says (default: "${DEFAULT_PROMPT}")`)
    .addOption(new Option('--mode <mode>', 'how it listens').choices(['auto', 'manual', 'realtime']).default('auto'))
    .addOption(new Option('--frames <version>', 'its binary framing, whatever the hub says').choices(['1', '2', '3']))
    .option('--audio <file>', 'a recording to say instead')
    .option('--out <file>', 'save what it plays as WAV')
    .option('--listen', 'say nothing, and hear what it is owed')
    .option('--reset', 'erase its flash, so that it is a new device')
    .action(async (words: string[], flags: XiaozhiFlags) =>
      (await import('./xiaozhi/play.ts')).playXiaozhi(words.join(' ') || DEFAULT_PROMPT, flags),
    );

  withSimFlags(sim.command('fleet'))
    .description('many devices under faults, in a session and with an echo agent of their own; needs the owner’s key')
    .option('--devices <n>', `how many, up to ${MAX_FLEET}`, wholeNumber, 10)
    .option('--presses <n>', 'how many in all', wholeNumber, 100)
    .action(simulateFleet);
}

function defineDevice(sim: Command, model: keyof typeof MODELS, description: string): void {
  withDeviceFlags(withSimFlags(sim.command(model)), `Simulated ${model}`)
    .description(`${description}; it pairs, presses once, and at a terminal waits for more`)
    .argument('[prompt...]', `what a press asks (default: "${DEFAULT_PROMPT}")`)
    .option('--answer <option>', 'answer every question with this')
    .option('--listen', 'stay without pressing, for announcements, timers and questions')
    .option('--once', 'leave after the first answer, even at a terminal')
    .option('--stay', 'stay, even when not at a terminal; each line of input is a press')
    .action((words: string[], flags: PlayFlags) => playDevice(model, words.join(' ') || DEFAULT_PROMPT, flags));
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
    const { outcomes, faultCounts } = await runFleet({
      addresses,
      devices,
      presses,
      seed,
      faults,
      invite,
      onPaired,
      signal: interruptSignal(),
    });
    const wrong = [...outcomes].filter(([prompt, { text, error }]) => !error && text !== prompt).length;
    const counts = (counted: object) =>
      Object.entries(counted)
        .map(([name, count]) => `${count} ${name}`)
        .join(', ') || 'none';
    const summary = { presses: outcomes.size, outcomes: tally(outcomes.values()), faults: faultCounts };
    show(
      flags,
      summary,
      () => `${outcomes.size} presses: ${counts(summary.outcomes)}.\nFaults: ${counts(faultCounts)}.`,
    );
    if (wrong > 0) throw new AIPError('internal', `${wrong} answers were not their prompts.`);
  } finally {
    for (const id of paired) await hub.devices.revoke(id);
    await hub.sessions.delete(session.id);
    await hub.agents.remove(agent.id);
  }
}
