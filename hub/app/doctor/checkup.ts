import type { Clock } from '../../../protocol/clock.ts';
import type { Finding, NetworkRecord } from '../../../protocol/records/network.ts';
import type { Environment } from '../../base/settings/layer.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { fault, note, ok, runCheck } from '../../base/telemetry/findings.ts';
import type { Refusals } from '../../core/access/refusals.ts';
import type { AgentTypes } from '../../core/agents/agent-type.ts';
import type { Agents } from '../../core/agents/registry.ts';
import type { Feature } from '../../gateway/feature.ts';
import { ownersCertificate } from '../../gateway/listeners/certificates.ts';
import { certificateNames, type Listeners } from '../../gateway/listeners/listeners.ts';
import { checkAgents } from './agents.ts';
import { checkAddress, checkCertificate, checkOpenPorts, checkProxy } from './network.ts';

const REFUSALS_SHOWN = 5;

export interface CheckupOptions {
  settings: Settings;
  env: Environment;
  clock: Clock;
  agents: Agents;
  agentTypes: AgentTypes;
  refusals: Refusals;
  listeners: Listeners;
  features: Feature[];
  network(): NetworkRecord;
}

/** The checks that must run inside the hub's process, because they depend on its flags and environment. */
export async function checkRunningHub({
  settings,
  env,
  clock,
  agents,
  agentTypes,
  refusals,
  listeners,
  features,
  network,
}: CheckupOptions): Promise<Finding[]> {
  const { certificate } = listeners;
  const { broker } = network();
  const names = certificateNames(settings, listeners.localName);
  const refused = refusals.list().slice(0, REFUSALS_SHOWN);

  const findings = await Promise.all([
    runCheck('Ports', () => checkOpenPorts(listeners.addressesAt())),
    runCheck('Address', () => checkAddress(settings, listeners.localName)),
    ...checkProxy(settings),
    runCheck('Certificate', () => {
      if (!certificate) return ok('TLS is off.');
      // Read the certificate files again: if they have become invalid since they were loaded, the next start would
      // fail.
      return checkCertificate(ownersCertificate(settings) ?? certificate, names, clock.now());
    }),
    broker &&
      runCheck('Your broker', () =>
        broker.connected && !broker.fault
          ? ok(`The hub has joined ${broker.url}.`)
          : fault(
              `${broker.url}: ${broker.fault ?? 'it has not answered'}.`,
              'Check it, and the settings under "broker".',
            ),
      ),
    ...checkAgents(
      agents.list().map(({ id, settings, status }) => ({ id, settings, status })),
      { types: agentTypes, defaultAgent: settings.defaultAgent, env, clock },
    ),
    ...features.map((feature) => feature.checkup?.()),
    ...refused.map(({ name, address, message, hint }) => ({
      subject: 'Refused',
      ...note(`${name ?? address}: ${message}`, hint),
    })),
  ]);
  return findings.flat().filter((finding) => finding !== undefined);
}
