import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { systemClock } from '../../../protocol/clock.ts';
import { ADDRESS_FILE, ADMIN_KEY_FILE, API_PATH, ASSISTANT, MINUTE_MS } from '../../../protocol/constants.ts';
import { AIPError, systemCodeOf } from '../../../protocol/errors.ts';
import { isRecord, jsonOrNothing } from '../../../protocol/json.ts';
import type { Finding } from '../../../protocol/records/network.ts';
import { ROUTES } from '../../../protocol/routes.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { readTextFile } from '../../base/settings/text-file.ts';
import { note, ok, runCheck } from '../../base/telemetry/findings.ts';
import { createLog } from '../../base/telemetry/log.ts';
import { checkVoice } from '../../features/voice/checkup.ts';
import { Speech } from '../../features/voice/speech.ts';
import { ownersCertificate } from '../../gateway/listeners/certificates.ts';
import { certificateNames, usesTls } from '../../gateway/listeners/listeners.ts';
import { checkAgents } from '../doctor/agents.ts';
import { offlineAgentTypes } from '../doctor/check-settings.ts';
import { checkDatabase, checkPostgres, readStoredAgents } from '../doctor/database.ts';
import { checkAddress, checkCertificate, checkFreePorts } from '../doctor/network.ts';
import { loadSettingsFromFlags, type SettingsFlags, withSettingsFlags } from './settings-flags.ts';

const STATUS_LABELS = { ok: 'ok   ', note: 'note ', fault: 'FAULT' };

export function define(doctor: Command): void {
  withSettingsFlags(doctor)
    .description(
      'Checks the hub on this machine, running or not, and says what to do. Exits with 1 if it finds a fault.',
    )
    .action(async (flags: SettingsFlags) => {
      const findings = await checkAll(flags);
      console.log(flags.json ? JSON.stringify(findings) : formatFindings(findings));
      if (findings.some(({ status }) => status === 'fault')) process.exitCode = 1;
    });
}

async function checkAll(flags: SettingsFlags): Promise<Finding[]> {
  const loading = loadSettingsFromFlags(flags);
  const settingsFinding = await runCheck('Settings', async () =>
    ok((await loading).file ?? 'There is no file, so the defaults apply.'),
  );
  if (settingsFinding.status === 'fault') return [settingsFinding];
  const { settings } = await loading;
  const databaseFinding = await runCheck(
    'Database',
    () => (settings.storage ? checkPostgres(settings.storage) : checkDatabase(settings.data)),
    'Stop the hub, and put a backup back.',
  );

  const hubCheckup = fetchCheckup(settings.data);
  const hubFinding = await runCheck(
    'Hub',
    async () => ((await hubCheckup) ? ok('It is running.') : note('It is not running.', 'Start it with `aip serve`.')),
    'Restart it.',
  );
  const rest = hubFinding.status === 'fault' ? [] : ((await hubCheckup) ?? (await checkStoppedHub(settings)));
  return [settingsFinding, databaseFinding, hubFinding, ...rest];
}

/**
 * Asks the running hub for its findings. Returns undefined if no hub is running, even if a crash left the address file
 * behind.
 */
async function fetchCheckup(folder: string): Promise<Finding[] | undefined> {
  const file = join(folder, ADDRESS_FILE);
  const addresses = existsSync(file) && jsonOrNothing(readTextFile(file));
  if (!isRecord(addresses)) return undefined;
  const response = await fetch(`${addresses.http}${API_PATH}${ROUTES.checkup.path}`, {
    method: ROUTES.checkup.method,
    headers: { authorization: `Bearer ${readTextFile(join(folder, ADMIN_KEY_FILE)).trim()}` },
    signal: AbortSignal.timeout(2 * MINUTE_MS),
  }).catch((error: unknown) => (systemCodeOf(error) === 'ECONNREFUSED' ? undefined : Promise.reject(error)));
  const body = await response?.json();
  if (body?.error) throw AIPError.from(body.error);
  return body?.data;
}

async function checkStoppedHub(settings: Settings): Promise<Finding[]> {
  const [env, clock] = [process.env, systemClock];
  const types = offlineAgentTypes(settings, env);
  const configured = Object.entries(settings.agents).map(([id, agent]) => ({ id, settings: agent }));
  const agents = new Map(
    [
      { id: ASSISTANT, settings: { type: 'assistant' } as const },
      ...(await readStoredAgents(settings)),
      ...configured,
    ].map((agent) => [agent.id, agent]),
  );
  const speech = new Speech({ settings, env, clock, log: createLog('silent') });
  const findings = await Promise.all([
    runCheck('Ports', () => checkFreePorts(settings)),
    runCheck('Address', () => checkAddress(settings)),
    runCheck('Certificate', () => {
      if (!usesTls(settings)) return ok('TLS is off.');
      const customCertificate = ownersCertificate(settings);
      return customCertificate
        ? checkCertificate(customCertificate, certificateNames(settings), Date.now())
        : ok('The hub issues its own.');
    }),
    ...checkAgents([...agents.values()], { types, defaultAgent: settings.defaultAgent, env, clock }),
    checkVoice(speech, settings.speech).finally(() => speech.stop()),
  ]);
  return findings.flat();
}

function formatFindings(findings: Finding[]): string {
  const width = Math.max(...findings.map(({ subject }) => subject.length));
  const indent = `\n${' '.repeat(STATUS_LABELS.ok.length + width + 4)}`;
  const formatFinding = ({ subject, status, message, hint }: Finding) =>
    `${STATUS_LABELS[status]}  ${subject.padEnd(width)}  ${[...message.split('\n'), ...(hint ? [`→ ${hint}`] : [])].map((line) => line.replace(/[\p{Cc}\p{Cf}]/gu, '')).join(indent)}`;
  return findings.map(formatFinding).join('\n');
}
