import { collect } from '../../protocol/collect.ts';
import { AIPError } from '../../protocol/errors.ts';

type Named = { id: string; name: string; status?: string };

/** Resolves an id or a name to an id, ignoring the names of revoked records. Throws if the name is ambiguous. */
export async function resolveId(given: string, holders: AsyncIterable<Named> | Named[]) {
  const all = Array.isArray(holders) ? holders : await collect(holders);
  const named = all.filter(({ name, status }) => name === given && status !== 'revoked');
  if (all.some(({ id }) => id === given)) return given;
  if (named.length <= 1) return named[0]?.id ?? given;
  throw new AIPError(
    'bad_request',
    `Several are named ${given}. Give one of their ids: ${named.map(({ id }) => id).join(', ')}.`,
  );
}
