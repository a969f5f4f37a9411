// Reads the built `.d.ts` files. It relies on the compiler starting each top-level statement in the first column.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const DECLARES = /^(?:export )?(?:declare )?(?:abstract )?(?:class|interface|type|function|const) (\w+)/;
const IMPORTS_OR_REEXPORTS = /^(import|export) (?:type )?\{(.*)\} from '(\..*)\.ts';/s;

function statementsOf(file) {
  const text = readFileSync(file, 'utf8').replace(/^ *\/\*\*[\s\S]*?\*\/\n|^ *#private;\n/gm, '');
  return text.split(/^(?=[a-z])/m).map((statement) => statement.trim());
}

const beside = (file, path) => join(dirname(file), `${path}.d.ts`);

/** The names that a file imports or re-exports, as `{kind, name, file, original}`. */
function importsOf(file) {
  return statementsOf(file).flatMap((statement) => {
    const [, kind, names, path] = IMPORTS_OR_REEXPORTS.exec(statement) ?? [];
    return (names?.split(',') ?? []).flatMap((each) => {
      const [original, name = original] = each
        .replace(/^\s*type /, '')
        .trim()
        .split(' as ');
      return original ? { kind, name, original, file: beside(file, path) } : [];
    });
  });
}

/** The exports of a file, as `[name, file]` pairs. */
function exportsOf(file) {
  const own = statementsOf(file).flatMap((statement) => {
    const [, everythingOf] = /^export \* from '(.*)\.ts';/.exec(statement) ?? [];
    if (everythingOf) return exportsOf(beside(file, everythingOf));
    const [, name] = (statement.startsWith('export') && DECLARES.exec(statement)) || [];
    return name ? [[name, file]] : [];
  });
  return [...own, ...importsOf(file).flatMap(({ kind, name }) => (kind === 'export' ? [[name, file]] : []))];
}

/** The names that an entry point exports, and every declaration that they refer to, except zod schemas. */
export function surfaceOf(entry) {
  const [seen, declarations] = [new Set(), new Set()];
  function visit(name, file) {
    if (seen.has(`${file} ${name}`)) return;
    seen.add(`${file} ${name}`);
    const imported = importsOf(file).find((each) => each.name === name);
    if (imported) return visit(imported.original, imported.file);
    for (const statement of statementsOf(file).filter((each) => DECLARES.exec(each)?.[1] === name)) {
      if (/z\.Zod|import\("zod/.test(statement)) continue;
      // For a function that builds a part of the client, such as `sessionsOn`, only the return type is public.
      const shown = statement.replace(/^(export )?(declare )?|import\("[^"]*"\)\.|(?<= \w+On(?: = )?\()[^)]*/g, '');
      declarations.add(shown);
      for (const [word] of shown.matchAll(/\b\w+\b(?!\??[:(])/g)) visit(word, file);
    }
  }
  const exported = exportsOf(entry);
  for (const [name, file] of exported) visit(name, file);
  return { names: exported.map(([name]) => name).sort(), declarations: [...declarations] };
}
