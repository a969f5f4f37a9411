import { ADMIN_KEY_FILE, OWNER_KEY_ID } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import { byId } from '../../../protocol/fields.ts';
import { newApiKey } from '../../../protocol/records/access.ts';
import { pageRequest } from '../../../protocol/records/pages.ts';
import { createApiKey } from '../../access/api-keys.ts';
import { describeHolder, requireCaller } from '../../access/callers.ts';
import { mapPage, operation } from '../operation.ts';
import { grantFrom, KEY_GRANT } from './granting.ts';

export const KEY_OPERATIONS = [
  operation('keys.create', { needs: 'admin', input: newApiKey }, async (request, call) => {
    const details = { name: request.name, grant: await grantFrom(request, KEY_GRANT, call), now: call.clock.now() };
    const { row, key } = await call.store.write((tx) => createApiKey(tx, details));
    return { data: { ...describeHolder(row), key } };
  }),

  operation('keys.list', { needs: 'admin', input: pageRequest }, async (page, { callers }) =>
    mapPage(await callers.list('keys', page), describeHolder),
  ),

  operation('keys.revoke', { needs: 'admin', input: byId }, async ({ id }, { store, callers }) => {
    if (id === OWNER_KEY_ID) {
      throw new AIPError('conflict', `This is the key in ${ADMIN_KEY_FILE}, which cannot be revoked.`, {
        hint: 'To replace it, delete that file and restart the hub.',
      });
    }
    await requireCaller(store.read, id, 'key');
    return { data: describeHolder(await callers.revoke(id)) };
  }),
];
