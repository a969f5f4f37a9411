import { dirname } from 'node:path';
import { isMap, isNode, isScalar, LineCounter, parseDocument } from 'yaml';
import { valueAt } from '../../../protocol/coerce.ts';
import { AIPError, messageOf } from '../../../protocol/errors.ts';
import { isRecord } from '../../../protocol/json.ts';
import type { Environment, Layer } from './layer.ts';
import { readTextFile, resolvePath } from './text-file.ts';

const VARIABLE = /\$(?:\$|\{([^}]*)\}|([A-Za-z_]\w*))/g;
const FILE_SECRET = /^secretref:file:(.+)$/;
/** The settings that hold a path. A relative path is resolved against the folder of the settings file. */
const PATH_SETTINGS = [['data'], ['tls', 'cert'], ['tls', 'key'], ['broker', 'ca']];
const NULL_LITERALS = ['', '~', 'null'];

/** Reads the YAML settings file and fills in its variables and secrets. No error quotes a value. */
export function readSettingsFile(file: string, env: Environment): Layer {
  const lineCounter = new LineCounter();
  const lineAt = (offset: number) => `${file}, line ${lineCounter.linePos(offset).line}`;
  // With the failsafe schema every scalar is text, and the settings schema decides what "3.10" or "off" is.
  const document = parseDocument(readTextFile(file).replace(/^[ \u00a0]+/gm, asPlainSpaces), {
    schema: 'failsafe',
    merge: true,
    prettyErrors: false,
    logLevel: 'error',
    lineCounter,
  });
  const [fault] = document.errors;
  if (fault) {
    const explanation =
      YAML_FAULTS[fault.code] ??
      'This is not valid YAML. Check the indentation, and quote values that hold ": ", "{" or "["';
    throw new AIPError('bad_request', `${lineAt(fault.pos[0])}: ${explanation}.`);
  }

  function placeOf(path: readonly PropertyKey[]): string {
    if (path.length === 0) return file;
    const parent = document.getIn(path.slice(0, -1), true);
    const key = isMap(parent) && parent.items.find(({ key }) => isScalar(key) && key.value === path.at(-1))?.key;
    return isNode(key) && key.range ? lineAt(key.range[0]) : placeOf(path.slice(0, -1));
  }

  function resolveValues(value: unknown, path: string[]): unknown {
    if (Array.isArray(value)) return value.map((item, index) => resolveValues(item, [...path, String(index)]));
    if (isRecord(value)) {
      const entries = Object.entries(value).filter(([, member]) => !isYamlNull(member));
      return Object.fromEntries(entries.map(([key, member]) => [key, resolveValues(member, [...path, key])]));
    }
    if (typeof value !== 'string') return value;
    try {
      return resolveReferences(value, env, dirname(file));
    } catch (error) {
      throw new AIPError('bad_request', `${placeOf(path)}: "${path.join('.')}": ${messageOf(error)}`);
    }
  }

  const content = toPlainData(document, file);
  const values = isYamlNull(content) ? {} : resolveValues(content, []);
  if (!isRecord(values)) throw new AIPError('bad_request', `${file} must hold settings, such as "port: 7470".`);
  for (const path of PATH_SETTINGS) {
    const [group, key] = [valueAt(values, path.slice(0, -1)), path.at(-1) ?? ''];
    if (isRecord(group) && typeof group[key] === 'string') group[key] = resolvePath(group[key], dirname(file));
  }
  return { values, placeOf };
}

const YAML_FAULTS: Record<string, string> = {
  TAB_AS_INDENT: 'YAML is indented with spaces, not tabs',
  DUPLICATE_KEY: 'This key is given twice',
  MISSING_CHAR: 'A quote, a bracket or a colon is missing',
  BAD_DQ_ESCAPE: 'In double quotes a backslash starts an escape. Put a Windows path in single quotes',
  MULTIPLE_DOCS: 'A second document starts here, and only one is read',
};

/** Examples copied from a web page are often indented with no-break spaces. */
const asPlainSpaces = (indent: string) => ' '.repeat(indent.length);

const isYamlNull = (value: unknown) => value === null || (typeof value === 'string' && NULL_LITERALS.includes(value));

function toPlainData(document: { toJS(): unknown }, file: string): unknown {
  try {
    // The round trip through JSON throws on a circular YAML alias.
    return JSON.parse(JSON.stringify(document.toJS()));
  } catch {
    throw new AIPError('bad_request', `${file} has a bad alias. Quote any value that starts with "*".`);
  }
}

function resolveReferences(text: string, env: Environment, folder: string): string {
  const expanded = text.replace(VARIABLE, (match, braced?: string, bare?: string) => {
    if (match === '$$') return '$';
    const name = braced ?? bare ?? '';
    const value = Object.hasOwn(env, name) ? env[name] : undefined;
    if (value) return value;
    // What follows a stray "$" may be the rest of a password, so only a plausible name is shown.
    const shown = (braced ? /^\w+$/ : /^[A-Z][A-Z_]*$/).test(name) ? `The variable ${name}` : 'A variable it names';
    throw new Error(`${shown} is not set. For a plain "$", write "$$".`);
  });
  if (!text.startsWith('secretref:')) return expanded;

  const path = FILE_SECRET.exec(expanded)?.[1];
  if (!path) throw new Error('A secret is written as secretref:file:PATH.');
  const secret = readTextFile(resolvePath(path, folder)).trim();
  if (secret === '') throw new Error(`The file ${path} is empty.`);
  return secret;
}
