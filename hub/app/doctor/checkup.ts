import type { Finding } from '../../../protocol/records/network.ts';
import { examine, fault, note, ok } from '../../base/telemetry/findings.ts';
import { ownersCertificate } from '../../gateway/listeners/certificates.ts';
import { namesToVouchFor } from '../../gateway/listeners/listeners.ts';
import type { Parts } from '../parts.ts';
import { checkAddress, checkCertificate, checkOpenPorts, checkProxy } from './network.ts';
import { checkAgents, checkSearch, checkVoice } from './services.ts';

const REFUSALS_SHOWN = 5;

/** What only a running hub can tell, as its flags and its environment are its own. */
export async function checkRunningHub(parts: Parts): Promise<Finding[]> {
  const { settings, listeners, clock, agents, speech, stock, refusals } = parts;
  const { certificate } = listeners;
  const { broker } = stock;
  const names = namesToVouchFor(settings, listeners.localName);
  const refused = refusals.list().slice(0, REFUSALS_SHOWN);

  const found = await Promise.all([
    examine('Ports', () => checkOpenPorts(listeners.addressesAt())),
    examine('Address', () => checkAddress(settings, listeners.localName)),
    ...checkProxy(settings),
    examine('Certificate', () => {
      if (!certificate) return ok('TLS is off.');
      // Files that have gone bad since they were read would stop the next start.
      return checkCertificate(ownersCertificate(settings) ?? certificate, names, clock.now());
    }),
    broker &&
      examine('Your broker', () =>
        broker.connected && !broker.fault
          ? ok(`The hub has joined ${broker.url}.`)
          : fault(
              `${broker.url}: ${broker.fault ?? 'it has not answered'}.`,
              'Check it, and the settings under "broker".',
            ),
      ),
    ...checkAgents(
      agents.list().map(({ id, settings, status }) => ({ id, settings, status })),
      parts,
    ),
    checkVoice(speech, settings),
    examine(
      'Search',
      () => checkSearch(parts.indexer),
      'Check the settings under "search", or run `aip setup search` again.',
    ),
    ...refused.map(({ name, address, message, hint }) => ({
      subject: 'Refused',
      ...note(`${name ?? address}: ${message}`, hint),
    })),
  ]);
  return found.flat().filter((finding) => finding !== undefined);
}
