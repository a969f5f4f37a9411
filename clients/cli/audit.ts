import { hash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { type Command, Option } from 'commander';
import type { Sha256 } from '../../protocol/audit/merkle.ts';
import { type AuditSource, claimsOf, isValidProof, verifyLog } from '../../protocol/audit/verify.ts';
import { MIB } from '../../protocol/constants.ts';
import { AIPError, messageOf } from '../../protocol/errors.ts';
import { AUDIT_KINDS, type AuditFilter, type AuditVerdict } from '../../protocol/records/audit.ts';
import { decodeText } from '../../protocol/text.ts';
import { isRetryable } from '../sdk/backoff.ts';
import { EXIT } from './exit.ts';
import { repeated, wholeNumber } from './flags.ts';
import { formatTime, show, table } from './output.ts';
import { clientFor, type Flags, type TargetFlags, targetOf, withHubAction, withTargetFlags } from './target.ts';

/**
 * Calls `use` with the audit log of the stopped hub on this machine. Rejects with `otherwise` if there is no such hub.
 */
export type WithStoredLog = <Result>(
  flags: TargetFlags,
  use: (log: AuditSource) => Promise<Result>,
  otherwise: unknown,
) => Promise<Result>;

const MAX_FILE_BYTES = 16 * MIB;
const sha256: Sha256 = (data) => hash('sha256', data);

export function defineWith(withStoredLog: WithStoredLog, audit: Command): void {
  audit.description('The log of approvals, revocations, invocations, delegations and answers.');

  withHubAction(
    audit
      .command('list', { isDefault: true })
      .description('list entries, the newest first')
      .addOption(new Option('--kind <kind>', 'only this kind').choices(AUDIT_KINDS))
      .option('--actor <id>', 'only what this device, key or agent did')
      .option('--subject <id>', 'only what concerns this device, agent or invocation')
      .option('--since <time>', 'from this date or time on, such as 2030-03-05 (UTC)')
      .option('--until <time>', 'before this one')
      .option('--limit <n>', 'how many, up to 1000', wholeNumber, 20),
    async (hub, { hub: _, data, json, ...query }: Flags<AuditFilter & { limit: number }>) =>
      show({ json }, (await hub.audit.list(query)).data, (entries) =>
        table(entries, {
          ENTRY: (entry) => entry.seq,
          WHEN: (entry) => formatTime(entry.at),
          KIND: (entry) => entry.kind,
          ACTOR: (entry) => entry.actor,
          SUBJECT: (entry) => entry.subject,
          DETAILS: (entry) => JSON.stringify(entry.details),
        }),
      ),
  );

  withTargetFlags(audit.command('verify'))
    .description('check every entry and signature, whether or not the hub is running; exits with 1 on a fault')
    .option('--checkpoint <file>', 'checkpoints that you have kept, one a line; repeat it for more files', repeated)
    .action(async (flags: Flags<{ checkpoint?: string[] }>) => {
      const saved = flags.checkpoint?.flatMap(readCheckpoints);
      const verify = (log: AuditSource) => verifyLog(log, sha256, saved);
      const verifyRunningHub = async () => verify(clientFor(targetOf(flags)).audit);
      const verdict = await verifyRunningHub().catch((error: unknown) => {
        if (!isRetryable(error) || flags.hub || (!flags.data && process.env.AIP_HUB)) throw error;
        return withStoredLog(flags, verify, error);
      });
      show(flags, verdict, () => describe(verdict, saved?.length));
      if (!verdict.ok) process.exitCode = EXIT.failed;
    });

  withHubAction(
    audit.command('checkpoint').description('sign the log as it is now, and print the checkpoint to keep elsewhere'),
    async (hub, flags) => show(flags, await hub.audit.checkpoint(), ({ signed }) => signed),
  );

  withHubAction(
    audit
      .command('prove')
      .description('check that an entry is under a signed checkpoint; --json prints the proof')
      .argument('<entry>', 'its number', wholeNumber),
    async (hub, flags, seq: number) => {
      const proof = await hub.audit.proof(seq);
      if (!(await isValidProof(proof, await hub.audit.keys(), sha256))) {
        throw new AIPError('conflict', `Entry ${seq} is not what was signed.`, { hint: 'See `aip audit verify`.' });
      }
      const { hash, ...entry } = proof.entry;
      show(flags, proof, () => `${JSON.stringify(entry)}\nThis was signed at ${claimsOf(proof.checkpoint)?.at}.`);
    },
  );

  withHubAction(audit.command('rotate').description('sign with a new key from now on'), async (hub, flags) =>
    show(flags, await hub.audit.rotate(), ({ kid, retired }) => `${kid} signs now. ${retired} stays published.`),
  );
}

/** Reads the checkpoints in a file that holds the output of `aip audit checkpoint`, with or without `--json`. */
function readCheckpoints(file: string): string[] {
  let bytes: Uint8Array;
  try {
    if (statSync(file).size > MAX_FILE_BYTES) throw new Error('it is over 16 MiB');
    bytes = readFileSync(file);
  } catch (error) {
    throw new AIPError('bad_request', `Cannot read ${file}: ${messageOf(error)}.`);
  }
  const found = decodeText(bytes, file).match(/(?<![\w-])eyJ[\w.-]*/g) ?? [];
  const hint = '`aip audit checkpoint` prints one. It must stay on one line.';
  if (found.length === 0) throw new AIPError('bad_request', `${file} holds no checkpoint.`, { hint });
  const damaged = found.findIndex((signed) => !claimsOf(signed) || !/\.[\w-]{86}$/.test(signed));
  if (damaged >= 0) throw new AIPError('bad_request', `${file}: checkpoint ${damaged + 1} is not whole.`, { hint });
  return found;
}

function describe({ ok, entries, checkpoints, unsigned, faults }: AuditVerdict, saved = 0): string {
  if (!ok) return ['The audit log has been tampered with.', ...faults.map(({ message }) => `  ${message}`)].join('\n');
  return [
    `The audit log is whole. Entries: ${entries}. Signed checkpoints: ${checkpoints}.`,
    ...(unsigned > 0 ? [`The last ${unsigned} are not signed yet.`] : []),
    saved > 0 ? 'It holds every checkpoint that you kept.' : 'To rule out that its end was cut off, give --checkpoint.',
  ].join('\n');
}
