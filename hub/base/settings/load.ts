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

/** Defaults, then the file, then `AIP_*` variables, then flags. */
export async function loadSettings(sources: SettingsSources): Promise<{ settings: Settings; file?: string }> {
  const { env, flags } = sources;
  const layers = [environmentLayer(env), flagLayer(flags)];
  const file = sources.file ?? (env.AIP_CONFIG || findFile(flags.data ?? (env.AIP_DATA || undefined)));
  if (file !== undefined) {
    const { readSettingsFile } = await import('./file.ts');
    layers.unshift(readSettingsFile(resolvePath(file), env));
  }

  return { settings: settingsOf(layers), file };
}

/** Later layers win. Throws one error that lists every fault. */
export function settingsOf(layers: Layer[]): Settings {
  const given = coerce(settingsSchema, layers.map((layer) => layer.values).reduce(merge));
  const result = settingsSchema.safeParse(given, { reportInput: true });
  const faults = result.success
    ? unknownPaths(given, result.data).map((path) => ({ path, text: describeUnknown(path) }))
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
  const given = Object.entries({ data, port, mqttPort, lan }).filter(([, value]) => value !== undefined);
  return {
    values: Object.fromEntries(given),
    placeOf: ([key]) => `--${String(key).replace(/[A-Z]/g, '-$&').toLowerCase()}`,
  };
}

function nested([key = '', ...rest]: string[], value: unknown): Record<string, unknown> {
  return { [key]: rest.length > 0 ? nested(rest, value) : value };
}

function merge(under: Record<string, unknown>, over: Record<string, unknown>): Record<string, unknown> {
  const merged = Object.entries(over).map(([key, value]) => {
    const below = Object.hasOwn(under, key) ? under[key] : undefined;
    return [key, isRecord(value) && isRecord(below) ? merge(below, value) : value];
  });
  return { ...under, ...Object.fromEntries(merged) };
}

/** The source that gave the value or, for one that is missing, its surroundings. */
function placeOf(path: readonly PropertyKey[], layers: Layer[]): string {
  for (let length = path.length; length > 0; length--) {
    const layer = layers.findLast(({ values }) => valueAt(values, path.slice(0, length)) !== undefined);
    if (layer) return layer.placeOf(path);
  }
  return 'Settings';
}

/** The keys that parsing dropped. A misspelt setting must not pass for a default one. */
function unknownPaths(given: unknown, parsed: unknown): string[][] {
  if (typeof given !== 'object' || given === null || typeof parsed !== 'object' || parsed === null) return [];
  return Object.entries(given).flatMap(([key, value]) =>
    Object.hasOwn(parsed, key) ? unknownPaths(value, Reflect.get(parsed, key)).map((path) => [key, ...path]) : [[key]],
  );
}

function describeUnknown(path: string[]): string {
  const letters = (keys: string[]) =>
    keys
      .join('')
      .toLowerCase()
      .replace(/[^a-z]/g, '');
  const meant = listSettings().find((entry) => letters(entry.path) === letters(path));
  const advice = meant ? ` Did you mean "${meant.path.join(': ')}"?` : '';
  // With no space after its colon, a line's value becomes part of its key.
  return `"${path.join('.').replace(/:.*/s, ':…')}" is not a setting.${advice}`;
}
