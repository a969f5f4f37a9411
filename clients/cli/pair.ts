import { hostname } from 'node:os';
import type { Command } from 'commander';
import type { DeviceKind } from '../../protocol/records/access.ts';
import { AIPHub, fileStorage, type Speaker } from '../sdk/node.ts';
import { endpointOf } from '../sdk/options.ts';
import { formatCommand } from './format-command.ts';
import { show } from './output.ts';
import { deviceFile, saveLastPaired, storageFor, type Target, type TargetFlags, targetOf } from './target.ts';

interface PairFlags {
  name: string;
  invite?: string;
  reset?: boolean;
  json?: boolean;
}

export function define(pair: Command): void {
  pair
    .description(
      "Pairs this computer with a hub, which later commands then use. The hub's own machine needs no pairing.",
    )
    .argument('<hub>', 'its address, such as http://192.168.1.20:7470')
    .option('--name <name>', 'what the owner sees', hostname())
    .option('--invite <invite>', 'an invite from `aip devices invite`, in place of a code')
    .option('--reset', 'forget the key that was used with this address')
    .option('--json', 'print JSON, one event a line')
    .action(async (address: string, flags: PairFlags) => {
      const endpoint = endpointOf(address);
      const hub = new AIPHub({ endpoint: endpoint.origin, storage: storageFor(endpoint) });
      const { name, invite, reset } = flags;
      const { device } = await hub.pair({
        name,
        invite,
        reset,
        onCode: (code) => showCode(flags, code.userCode, { endpoint }),
      });
      saveLastPaired(endpoint);
      show(flags, { event: 'paired', device }, () => `Paired as ${device}. Try: aip invoke "What can you do?"`);
    });
}

export function showCode(flags: { json?: boolean }, userCode: string, { local }: Target): void {
  const approve = `devices approve ${userCode}`;
  const advice = local
    ? `in another terminal:\n\n  ${formatCommand(approve, local.folder)}`
    : `on the hub's machine:\n\n  aip ${approve}`;
  show(flags, { event: 'pairing', userCode }, () => `Pairing code: ${userCode}\nTo let it in, run this ${advice}\n`);
}

export interface DeviceFlags extends TargetFlags {
  name: string;
  invite?: string;
  reset?: boolean;
  session?: string;
  agent?: string;
}

export function withDeviceFlags(command: Command, defaultName: string): Command {
  return command
    .option('--name <name>', 'what the owner sees; each name has a key of its own', defaultName)
    .option('--invite <invite>', 'pair with an invite in place of a code')
    .option('--reset', 'forget its key and pair as a new device')
    .option('--session <id>', 'the session')
    .option('--agent <id>', 'the agent');
}

/** Returns a client for a command that acts as a device, pairing the device first if needed. */
export async function pairedDevice(
  kind: DeviceKind,
  flags: DeviceFlags,
  { speaker, signal, file = kind }: { speaker: Speaker; signal: AbortSignal; file?: string },
): Promise<AIPHub> {
  const { name, invite, reset } = flags;
  const target = targetOf(flags);
  const hub = new AIPHub({
    endpoint: target.endpoint.origin,
    storage: fileStorage(deviceFile(target, `${file}-${name}`)),
    speaker,
  });
  if (reset || !(await hub.isPaired())) {
    await hub.pair({ name, kind, invite, reset, signal, onCode: ({ userCode }) => showCode(flags, userCode, target) });
  }
  return hub;
}
