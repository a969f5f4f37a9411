import { AIPError } from '../../../protocol/errors.ts';
import type { Environment } from '../settings/layer.ts';

/** Returns the API key from `apiKey`, or from the variable that `apiKeyEnv` names. Errors never include the key. */
export function credentialOf(settings: object, env: Environment): string | undefined {
  if ('apiKey' in settings && typeof settings.apiKey === 'string') return validateKey(settings.apiKey, '"apiKey"');
  if (!('apiKeyEnv' in settings) || typeof settings.apiKeyEnv !== 'string') return undefined;

  const variable = settings.apiKeyEnv;
  const key = Object.hasOwn(env, variable) ? env[variable]?.trim() : undefined;
  if (key) return validateKey(key, `The variable ${variable}`);
  throw new AIPError('bad_request', `The variable ${variable} is not set in the hub's environment.`, {
    hint: 'Set it where the hub is started, and start the hub again.',
  });
}

export const withoutKey = (settings: object) =>
  Object.fromEntries(Object.entries(settings).filter(([key]) => key !== 'apiKey'));

function validateKey(key: string, source: string): string {
  if (/^[\x20-\x7e]+$/.test(key)) return key;
  throw new AIPError('bad_request', `${source} holds characters that no API key has.`);
}
