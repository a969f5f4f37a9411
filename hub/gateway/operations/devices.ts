import { z } from 'zod';
import { SECOND_MS } from '../../../protocol/constants.ts';
import { byId, nothing } from '../../../protocol/fields.ts';
import { approval, deviceChange, newInvite, userCode } from '../../../protocol/records/access.ts';
import { pageRequest } from '../../../protocol/records/pages.ts';
import { type CallerRow, callerOf, describeHolder, requireCaller } from '../../core/access/callers.ts';
import { fingerprintOf, hasKey } from '../../core/access/devices.ts';
import { createInvite } from '../../core/access/invites.ts';
import { deviceGrant, grantFrom, mcpGrant } from './granting.ts';
import { type Call, mapPage, operation } from './operation.ts';

const DEFAULT_INVITE_SECONDS = 24 * 60 * 60;

function describeDevice(row: CallerRow, { isOnline, replica }: Call) {
  const lastSeenAt = row.last_seen_at === null ? undefined : new Date(row.last_seen_at).toISOString();
  return {
    ...describeHolder(row),
    kind: row.kind,
    tier: hasKey(row) ? 'key' : 'secret',
    fingerprint: fingerprintOf(row),
    online:
      isOnline(row.id) ||
      (row.replica !== replica?.id && (replica?.lease.members.includes(row.replica ?? '') ?? false)),
    silenceMs: row.silence_ms ?? undefined,
    lastSeenAt,
  };
}

const requireDevice = (id: string, { store }: Call) => requireCaller(store.read, id, 'device');

export const DEVICE_OPERATIONS = [
  operation('me', { needs: 'nothing', input: nothing }, async (_, { caller }) => ({ data: caller })),

  operation('devices.list', { needs: 'admin', input: pageRequest }, async (page, call) =>
    mapPage(await call.callers.list('devices', page), (row) => describeDevice(row, call)),
  ),

  operation('devices.pending', { needs: 'admin', input: nothing }, async (_, { pairing }) => ({
    data: await pairing.waiting(),
  })),

  operation('devices.refusals', { needs: 'admin', input: nothing }, async (_, { refusals }) => ({
    data: refusals.list(),
  })),

  operation('devices.approve', { needs: 'admin', input: approval }, async (request, call) => {
    const applicant = (await call.pairing.waiting()).find((each) => each.userCode === request.userCode);
    const grant = await grantFrom(request, applicant?.kind === 'mcp' ? mcpGrant(call) : deviceGrant(call), call);
    return {
      data: describeDevice(
        await call.pairing.approve(request.userCode, { grant, name: request.name }, call.caller.id),
        call,
      ),
    };
  }),

  operation('devices.deny', { needs: 'admin', input: z.object({ userCode }) }, async (request, { pairing, caller }) => {
    await pairing.deny(request.userCode, caller.id);
    return { data: request };
  }),

  operation('devices.invite', { needs: 'admin', input: newInvite }, async (request, call) => {
    const grant = await grantFrom(request, deviceGrant(call), call);
    const expiresAt = call.clock.now() + (request.expiresIn ?? DEFAULT_INVITE_SECONDS) * SECOND_MS;
    return { data: await call.store.write((tx) => createInvite(tx, grant, expiresAt)) };
  }),

  operation('devices.get', { needs: 'admin', input: byId }, async ({ id }, call) => ({
    data: describeDevice(await requireDevice(id, call), call),
  })),

  operation('devices.update', { needs: 'admin', input: deviceChange.extend(byId.shape) }, async (change, call) => {
    const device = callerOf(await requireDevice(change.id, call));
    const grant = await grantFrom(change, device, call);
    const details = { grant, name: change.name, silence_ms: change.silenceMs === 0 ? null : change.silenceMs };
    return { data: describeDevice(await call.callers.change(device.id, details, call.caller.id), call) };
  }),

  operation('devices.revoke', { needs: 'admin', input: byId }, async ({ id }, call) => {
    await requireDevice(id, call);
    return { data: describeDevice(await call.callers.revoke(id, call.caller.id), call) };
  }),
];
