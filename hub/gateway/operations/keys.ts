import type { Clock } from '../../../protocol/clock.ts';
import { ADMIN_KEY_FILE } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import { byId } from '../../../protocol/fields.ts';
import { newApiKey, ROLES, subjectMapping } from '../../../protocol/records/access.ts';
import { pageRequest } from '../../../protocol/records/pages.ts';
import type { Settings } from '../../base/settings/schema.ts';
import type { Store } from '../../base/store/store.ts';
import { createApiKey, mapSubject } from '../../core/access/api-keys.ts';
import { type Callers, describeCaller, requireCaller, subjectKey } from '../../core/access/callers.ts';
import { type GrantResolver, KEY_GRANT } from './grant-resolver.ts';
import { mapPage, type Operation, operation, stampOf } from './operation.ts';

interface KeyOperationsOptions {
  store: Store;
  clock: Clock;
  callers: Callers;
  grants: GrantResolver;
  ownerKeyId: string;
  settings: Pick<Settings, 'oidc'>;
}

export function keyOperations({
  store,
  clock,
  callers,
  grants,
  ownerKeyId,
  settings,
}: KeyOperationsOptions): Operation[] {
  return [
    operation('keys.create', { needs: 'admin', input: newApiKey }, async (request, { caller }) => {
      const details = {
        name: request.name,
        grant: await grants.resolve(request, KEY_GRANT),
        ...stampOf(caller, clock),
      };
      const { row, key } = await store.write((tx) => createApiKey(tx, details));
      return { data: { ...describeCaller(row), key } };
    }),

    operation(
      'keys.map',
      { needs: 'admin', input: subjectMapping },
      async ({ subject, role, ...request }, { caller }) => {
        const { issuer } = settings.oidc;
        if (!issuer) {
          throw new AIPError('conflict', 'The hub has no OpenID provider.', {
            hint: 'Set "oidc.issuer" and "oidc.audience", and restart it.',
          });
        }
        const grant = await grants.resolve(request, { ...KEY_GRANT, scopes: ROLES[role] });
        const details = { name: request.name ?? subject.slice(0, 120), grant, ...stampOf(caller, clock) };
        const row = await store.write((tx) => mapSubject(tx, subjectKey(issuer, subject), details));
        return { data: describeCaller(row) };
      },
    ),

    operation('keys.list', { needs: 'admin', input: pageRequest }, async (page) =>
      mapPage(await callers.list('keys', page), describeCaller),
    ),

    operation('keys.revoke', { needs: 'admin', input: byId }, async ({ id }, { caller }) => {
      if (id === ownerKeyId) {
        throw new AIPError('conflict', `This is the key in ${ADMIN_KEY_FILE}, which cannot be revoked.`, {
          hint: 'To replace it, delete that file and restart the hub.',
        });
      }
      await requireCaller(store.read, id, 'key');
      return { data: describeCaller(await callers.revoke(id, caller.id)) };
    }),
  ];
}
