import { AIPError } from '../../../protocol/errors.ts';
import type { Environment } from '../settings/layer.ts';

/** The key that an agent's settings give or name, if any. No error quotes it. */
export function credentialOf(settings: object, env: Environment): string | undefined {
  if ('apiKey' in settings && typeof settings.apiKey === 'string') return checked(settings.apiKey, '"apiKey"');
  if (!('apiKeyEnv' in settings) || typeof settings.apiKeyEnv !== 'string') return undefined;

  const variable = settings.apiKeyEnv;
  const key = Object.hasOwn(env, variable) ? env[variable]?.trim() : undefined;
  if (key) return checked(key, `The variable ${variable}`);
  throw new AIPError('bad_request', `The variable ${variable} is not set in the hub's environment.`, {
    hint: 'Set it where the hub is started, and start the hub again.',
  });
}

export const withoutKey = (settings: object) =>
  Object.fromEntries(Object.entries(settings).filter(([key]) => key !== 'apiKey'));

function checked(key: string, place: string): string {
  if (/^[\x20-\x7e]+$/.test(key)) return key;
  throw new AIPError('bad_request', `${place} holds characters that no API key has.`);
}
