import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { coerce, valueAt } from '../../../protocol/coerce.ts';
import { AIPError } from '../../../protocol/errors.ts';
import { isRecord } from '../../../protocol/json.ts';
import { describeIssue } from '../../../protocol/parse.ts';
import type { Environment, Layer } from './layer.ts';
import { listSettings, type Settings, settingsSchema } from './schema.ts';
import { resolvePath } from './text-file.ts';

const FILE_NAMES = ['config.yaml', 'config.yml'];

export interface SettingsSources {
  /** By default `AIP_CONFIG`, or else `config.yaml` in the data folder if there is one. */
  file?: string;
  env: Environment;
  flags: { data?: string; port?: string; mqttPort?: string; lan?: boolean };
}

/** Loads the settings. In rising precedence, the sources are the defaults, the file, `AIP_*` variables and flags. */
export async function loadSettings(sources: SettingsSources): Promise<{ settings: Settings; file?: string }> {
  const { env, flags } = sources;
  const layers = [environmentLayer(env), flagLayer(flags)];
  const file = sources.file ?? (env.AIP_CONFIG || findFile(flags.data ?? (env.AIP_DATA || undefined)));
  if (file !== undefined) {
    const { readSettingsFile } = await import('./file.ts');
    layers.unshift(readSettingsFile(resolvePath(file), env));
  }

  return { settings: parseSettings(layers), file };
}

/** Merges and validates the layers. Later layers win. Throws one error that lists every fault. */
export function parseSettings(layers: Layer[]): Settings {
  const input = coerce(settingsSchema, layers.map((layer) => layer.values).reduce(merge));
  const result = settingsSchema.safeParse(input, { reportInput: true });
  const faults = result.success
    ? unknownPaths(input, result.data).map((path) => ({ path, text: describeUnknown(path) }))
    : result.error.issues.map((issue) => ({ path: issue.path, text: `${describeIssue(issue)}.` }));
  if (!result.success || faults.length > 0) {
    throw new AIPError('bad_request', faults.map(({ path, text }) => `${placeOf(path, layers)}: ${text}`).join('\n'));
  }
  return { ...result.data, data: resolvePath(result.data.data) };
}

function findFile(data = settingsSchema.shape.data.parse(undefined)): string | undefined {
  return FILE_NAMES.map((name) => join(resolvePath(data), name)).find(existsSync);
}

function environmentLayer(env: Environment): Layer {
  const entries = listSettings();
  const values = entries
    .flatMap(({ path, variable }) => (variable && env[variable] ? [nested(path, env[variable])] : []))
    .reduce(merge, {});
  const placeOf: Layer['placeOf'] = (path) =>
    entries.find((entry) => entry.path.every((key, index) => key === path[index]))?.variable ?? 'The environment';
  return { values, placeOf };
}

function flagLayer({ data, port, mqttPort, lan }: SettingsSources['flags']): Layer {
  const entries = Object.entries({ data, port, mqttPort, lan }).filter(([, value]) => value !== undefined);
  return {
    values: Object.fromEntries(entries),
    placeOf: ([key]) => `--${String(key).replace(/[A-Z]/g, '-$&').toLowerCase()}`,
  };
}

function nested([key = '', ...rest]: string[], value: unknown): Record<string, unknown> {
  return { [key]: rest.length > 0 ? nested(rest, value) : value };
}

function merge(base: Record<string, unknown>, overrides: Record<string, unknown>): Record<string, unknown> {
  const merged = Object.entries(overrides).map(([key, value]) => {
    const baseValue = Object.hasOwn(base, key) ? base[key] : undefined;
    return [key, isRecord(value) && isRecord(baseValue) ? merge(baseValue, value) : value];
  });
  return { ...base, ...Object.fromEntries(merged) };
}

/** Describes where a value was set. For a missing value, uses the layer that set its nearest parent. */
function placeOf(path: readonly PropertyKey[], layers: Layer[]): string {
  for (let length = path.length; length > 0; length--) {
    const layer = layers.findLast(({ values }) => valueAt(values, path.slice(0, length)) !== undefined);
    if (layer) return layer.placeOf(path);
  }
  return 'Settings';
}

/**
 * Returns the keys that parsing dropped, so that a misspelt setting is reported and does not silently get its default.
 */
function unknownPaths(input: unknown, parsed: unknown): string[][] {
  if (typeof input !== 'object' || input === null || typeof parsed !== 'object' || parsed === null) return [];
  return Object.entries(input).flatMap(([key, value]) =>
    Object.hasOwn(parsed, key) ? unknownPaths(value, Reflect.get(parsed, key)).map((path) => [key, ...path]) : [[key]],
  );
}

function describeUnknown(path: string[]): string {
  const normalize = (keys: string[]) =>
    keys
      .join('')
      .toLowerCase()
      .replace(/[^a-z]/g, '');
  const suggestion = listSettings().find((entry) => normalize(entry.path) === normalize(path));
  const advice = suggestion ? ` Did you mean "${suggestion.path.join(': ')}"?` : '';
  // In YAML, `key:value` with no space parses as one key. Hide the part after the colon, which may be a secret.
  return `"${path.join('.').replace(/:.*/s, ':…')}" is not a setting.${advice}`;
}
