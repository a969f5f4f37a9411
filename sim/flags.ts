import { type Command, InvalidArgumentError } from 'commander';
import { commaList, wholeNumber } from '../clients/cli/flags.ts';
import { type Target, type TargetFlags, withTargetFlags } from '../clients/cli/target.ts';
import { DEFAULT_MQTT_PORT, LINK_PATH } from '../protocol/constants.ts';
import { AIPError } from '../protocol/errors.ts';
import { FAULTS, type Fault } from './faults.ts';

export interface SimFlags extends TargetFlags {
  mqtt?: string;
  faults?: Fault[];
  seed: number;
}

export function withSimFlags(command: Command): Command {
  return withTargetFlags(command)
    .option('--mqtt <url>', 'the broker of a hub elsewhere (default: its host, port 1883)')
    .option('--faults <names>', `"all", "none", or some of ${FAULTS.join(', ')}`, parseFaults)
    .option('--seed <n>', 'fixes when faults strike', wholeNumber, 1);
}

function parseFaults(value: string): Fault[] {
  const names = commaList(value).flatMap((name) => ({ all: FAULTS, none: [] })[name] ?? name);
  const faults = FAULTS.filter((fault) => names.includes(fault));
  if (faults.length < new Set(names).size) throw new InvalidArgumentError(`The faults are ${FAULTS.join(', ')}.`);
  return faults;
}

export function addressesOf({ endpoint, local }: Target, flags: SimFlags) {
  const mqtt = flags.mqtt ?? local?.mqtt ?? `mqtt://${endpoint.hostname}:${DEFAULT_MQTT_PORT}`;
  if (!mqtt.startsWith('mqtt://') || !URL.canParse(mqtt))
    throw new AIPError('bad_request', '--mqtt must look like mqtt://HOST:1883.');
  return { ws: endpoint.origin.replace(/^http/, 'ws') + LINK_PATH, mqtt };
}
