import { ADMIN_KEY_FILE } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import { byId } from '../../../protocol/fields.ts';
import { newApiKey, ROLES, subjectMapping } from '../../../protocol/records/access.ts';
import { pageRequest } from '../../../protocol/records/pages.ts';
import { createApiKey, mapSubject } from '../../core/access/api-keys.ts';
import { callerOf, describeHolder, requireCaller, subjectKey } from '../../core/access/callers.ts';
import { grantFrom, KEY_GRANT } from './granting.ts';
import { mapPage, operation, stampOf } from './operation.ts';

export const KEY_OPERATIONS = [
  operation('keys.create', { needs: 'admin', input: newApiKey }, async (request, call) => {
    const details = { name: request.name, grant: await grantFrom(request, KEY_GRANT, call), ...stampOf(call) };
    const { row, key } = await call.store.write((tx) => createApiKey(tx, details));
    return { data: { ...describeHolder(row), key } };
  }),

  operation('keys.map', { needs: 'admin', input: subjectMapping }, async ({ subject, role, ...request }, call) => {
    const { issuer } = call.settings.oidc;
    if (!issuer) {
      throw new AIPError('conflict', 'The hub has no OpenID provider.', {
        hint: 'Set "oidc.issuer" and "oidc.audience", and restart it.',
      });
    }
    const grant = await grantFrom(request, { ...KEY_GRANT, scopes: ROLES[role] }, call);
    const details = { name: request.name ?? subject.slice(0, 120), grant, ...stampOf(call) };
    const row = await call.store.write((tx) => mapSubject(tx, subjectKey(issuer, subject), details));
    call.callers.emit('changed', callerOf(row));
    return { data: describeHolder(row) };
  }),

  operation('keys.list', { needs: 'admin', input: pageRequest }, async (page, { callers }) =>
    mapPage(await callers.list('keys', page), describeHolder),
  ),

  operation('keys.revoke', { needs: 'admin', input: byId }, async ({ id }, { store, callers, caller, ownerKeyId }) => {
    if (id === ownerKeyId) {
      throw new AIPError('conflict', `This is the key in ${ADMIN_KEY_FILE}, which cannot be revoked.`, {
        hint: 'To replace it, delete that file and restart the hub.',
      });
    }
    await requireCaller(store.read, id, 'key');
    return { data: describeHolder(await callers.revoke(id, caller.id)) };
  }),
];
