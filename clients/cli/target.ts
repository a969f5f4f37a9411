// Which hub a command talks to, and as whom.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { ADDRESS_FILE, ADMIN_KEY_FILE, DATA_FOLDER } from '../../protocol/constants.ts';
import { AIPError, messageOf, systemCodeOf } from '../../protocol/errors.ts';
import { isRecord, readJson } from '../../protocol/json.ts';
import { decodeText } from '../../protocol/text.ts';
import { configFolder, credentialFile, fileStorage } from '../sdk/file-storage.ts';
import { AIPHub, type AIPHubOptions } from '../sdk/node.ts';
import { endpointOf } from '../sdk/options.ts';

export interface TargetFlags {
  hub?: string;
  data?: string;
  json?: boolean;
}

/** A command's own flags, together with `TargetFlags`. */
export type Flags<Own> = Own & TargetFlags;

export interface Target {
  endpoint: URL;
  /** Set for the hub on this machine. */
  local?: { folder: string; mqtt: string };
}

const lastPairedFile = () => join(configFolder(), 'hub');

export function withTargetFlags(command: Command): Command {
  return command
    .option('--hub <url>', 'a hub elsewhere, reached with AIP_API_KEY or after `aip pair` (or set AIP_HUB)')
    .option('--data <dir>', 'the data folder of the hub on this machine (or set AIP_DATA; default: ~/.aip)')
    .option('--json', 'print JSON');
}

/** Chooses the hub named by `--hub` or AIP_HUB, else the hub running on this machine, else the hub last paired with. */
export function targetOf(flags: TargetFlags): Target {
  const chosenFolder = flags.data ?? (process.env.AIP_DATA || undefined);
  const folder = resolve((chosenFolder ?? `~/${DATA_FOLDER}`).replace(/^~(?=$|[/\\])/, () => homedir()));
  const running = findRunningHub(folder);
  const named = flags.hub ?? (flags.data ? undefined : process.env.AIP_HUB || undefined);
  if (named !== undefined) {
    const endpoint = endpointOf(named);
    const isLocal = running?.endpoint.origin === endpoint.origin.replace('//localhost', '//127.0.0.1');
    return isLocal && running ? running : { endpoint };
  }
  if (running) return running;

  // If this machine has its own hub and that hub is stopped, do not fall back to a remote one.
  const hasLocalHub = chosenFolder !== undefined || readIfExists(join(folder, ADMIN_KEY_FILE)) !== undefined;
  const lastPaired = hasLocalHub ? undefined : readIfExists(lastPairedFile());
  if (lastPaired) return { endpoint: endpointOf(lastPaired) };
  throw new AIPError('unavailable', `No hub is running with its data in ${folder}.`, {
    hint: 'Start one with `aip serve`, or point to one with --data or --hub.',
  });
}

/**
 * Builds the client options. The owner's key is sent only to the address that the hub wrote in the same data folder.
 */
export function optionsFor({ endpoint, local }: Target): AIPHubOptions {
  const apiKey = process.env.AIP_API_KEY || (local && readIfExists(join(local.folder, ADMIN_KEY_FILE)));
  return { endpoint: endpoint.origin, apiKey, storage: storageFor(endpoint) };
}

export const clientFor = (target: Target) => new AIPHub(optionsFor(target));

/**
 * The credentials file for a command that acts as a device. For the hub on this machine, the file is in the hub's data
 * folder, so that it is moved or deleted with the hub.
 */
export function deviceFile({ endpoint, local }: Target, name: string): string {
  const safe = encodeURIComponent(name.toWellFormed()).slice(0, 120);
  return local ? join(local.folder, 'devices', `${safe}.json`) : credentialFile(safe, endpoint);
}

export const storageFor = (endpoint: URL) => fileStorage(credentialFile('cli', endpoint));

export function saveLastPaired(endpoint: URL): void {
  mkdirSync(dirname(lastPairedFile()), { recursive: true, mode: 0o700 });
  writeFileSync(lastPairedFile(), `${endpoint.origin}\n`);
}

/**
 * Adds the flags that choose a hub, and an action that calls `act` with a client of that hub, the flags and the
 * arguments.
 */
export function withHubAction<Given extends TargetFlags, Args extends unknown[]>(
  command: Command,
  act: (hub: AIPHub, flags: Given, ...args: Args) => Promise<void>,
): Command {
  return withTargetFlags(command).action(async () => {
    const flags = command.opts<Given>();
    const hub = clientFor(targetOf(flags));
    try {
      // Commander has checked the arguments against the command's own declaration.
      await act(hub, flags, ...(command.processedArgs as Args));
    } finally {
      hub.close();
    }
  });
}

function findRunningHub(folder: string): Target | undefined {
  const file = join(folder, ADDRESS_FILE);
  const text = readIfExists(file);
  if (text === undefined) return undefined;
  try {
    const addresses = readJson(text, 'bad_request');
    if (isRecord(addresses) && typeof addresses.http === 'string' && typeof addresses.mqtt === 'string') {
      return { endpoint: endpointOf(addresses.http), local: { folder, mqtt: addresses.mqtt } };
    }
  } catch {
    // Reported below, with a hint.
  }
  throw new AIPError('unavailable', `${file} does not hold the hub's address.`, {
    hint: 'Restart the hub to rewrite it.',
  });
}

function readIfExists(file: string): string | undefined {
  try {
    return decodeText(readFileSync(file), file).trim();
  } catch (error) {
    if (systemCodeOf(error) === 'ENOENT') return undefined;
    if (error instanceof AIPError) throw error;
    throw new AIPError('forbidden', `Cannot read ${file}: ${messageOf(error)}.`, {
      hint: "Run this as the hub's user, or use --hub with AIP_API_KEY.",
    });
  }
}
