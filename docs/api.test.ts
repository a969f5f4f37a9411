// The files in api/ are what programs may rely on. `npx vitest run docs/api -u` rewrites them: add, but never take away.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { expect, it } from 'vitest';
import { defineCommands } from '../commands.ts';
import { settingsSchema } from '../hub/base/settings/schema.ts';
import { schemaOf } from '../hub/gateway/http/openapi.ts';
import { ERRORS } from '../protocol/errors.ts';
import { DEVICE_FRAMES, HUB_FRAMES } from '../protocol/frames.ts';
import { surfaceOf } from '../sim/testing/declarations.ts';
import { testHub } from '../sim/testing/hub.ts';
import { ROOT } from '../sim/testing/scratch.ts';

const reported = (name, lines) => expect(`${lines.join('\n')}\n`).toMatchFileSnapshot(`api/${name}.txt`);

/** A JSON schema, in about the notation of TypeScript. */
function inBrief({ anyOf, oneOf = anyOf, properties, required = [], items, type = 'any', ...rest }) {
  if (oneOf) return `(${oneOf.map(inBrief).join(' | ')})`;
  if ('const' in rest || rest.enum) return (rest.enum ?? [rest.const]).map((each) => JSON.stringify(each)).join(' | ');
  if (items) return `Array<${inBrief(items)}>`;
  if (rest.additionalProperties?.type || rest.additionalProperties?.oneOf) {
    return `Record<${inBrief(rest.additionalProperties)}>`;
  }
  const field = ([name, schema]) => `${name}${required.includes(name) ? '' : '?'}: ${inBrief(schema)}`;
  return properties ? `{${Object.entries(properties).map(field).join(', ')}}` : type;
}

it('keeps the exports of the package', async () => {
  const entries = { 'in Node': 'clients/sdk/node', 'in a browser': 'clients/sdk/index', '/hub': 'hub/create-hub' };
  const surfaces = Object.entries(entries).map(([where, path]) => ({
    where,
    ...surfaceOf(join(ROOT, 'dist', `${path}.d.ts`)),
  }));
  const declarations = [...new Set(surfaces.flatMap(({ declarations }) => declarations))].sort();
  await reported('package', [...surfaces.map(({ where, names }) => `${where}: ${names.join(' ')}\n`), ...declarations]);
});

it('keeps the routes, the frames and the errors', async () => {
  const frames = (from, schemas) =>
    Object.values(schemas).map((schema) => `from the ${from} ${inBrief(schemaOf(schema))}`);
  await reported('wire', [
    ...(await testHub())
      .operations()
      .map(({ method, path, name, needs, input }) => [method, path, name, needs, inBrief(schemaOf(input))].join(' ')),
    ...frames('device', DEVICE_FRAMES),
    ...frames('hub', HUB_FRAMES),
    ...Object.entries(ERRORS).map(([code, { status }]) => `error ${code} ${status}`),
  ]);
});

it('keeps the settings', async () => {
  const { properties } = schemaOf(settingsSchema);
  await reported(
    'settings',
    Object.entries(properties).map(([name, schema]) => `${name}: ${inBrief(schema)}`),
  );
});

it('keeps the commands and their flags', async () => {
  const linesOf = (command, path) => [
    [
      path,
      ...command.aliases(),
      ...command.registeredArguments.map((each) => (each.required ? `<${each.name()}>` : `[${each.name()}]`)),
      ...command.options.map(({ flags }) => flags),
    ].join(' '),
    ...command.commands.flatMap((each) => linesOf(each, `${path} ${each.name()}`)),
  ];
  await reported('commands', linesOf(await defineCommands(new Command(), () => true), 'aip'));
});

it('keeps the headers of the ESP32 library', async () => {
  const folder = join(ROOT, 'firmware-bridge/esp32/src');
  const headers = readdirSync(folder).filter((name) => name.endsWith('.h'));
  const codeOf = (name) =>
    readFileSync(join(folder, name), 'utf8')
      .replace(/\/\*[\s\S]*?\*\/| *\/\/.*|^ private:[\s\S]*?(?=^};)/gm, '')
      .split('\n')
      .filter((line) => line.trim());
  await reported('esp32', headers.sort().flatMap(codeOf));
});
