// Reads the built `.d.ts` files, in which the compiler starts each statement at the margin.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const DECLARES = /^(?:export )?(?:declare )?(?:abstract )?(?:class|interface|type|function|const) (\w+)/;
const BORROWS = /^(import|export) (?:type )?\{(.*)\} from '(\..*)\.ts';/s;

function statementsOf(file) {
  const text = readFileSync(file, 'utf8').replace(/^ *\/\*\*[\s\S]*?\*\/\n|^ *#private;\n/gm, '');
  return text.split(/^(?=[a-z])/m).map((statement) => statement.trim());
}

const beside = (file, path) => join(dirname(file), `${path}.d.ts`);

/** The names that a file takes from others, as `{kind, name, file, original}`. */
function borrowedBy(file) {
  return statementsOf(file).flatMap((statement) => {
    const [, kind, names, path] = BORROWS.exec(statement) ?? [];
    return (names?.split(',') ?? []).flatMap((each) => {
      const [original, name = original] = each
        .replace(/^\s*type /, '')
        .trim()
        .split(' as ');
      return original ? { kind, name, original, file: beside(file, path) } : [];
    });
  });
}

/** As `[name, file]`. */
function exportsOf(file) {
  const own = statementsOf(file).flatMap((statement) => {
    const [, everythingOf] = /^export \* from '(.*)\.ts';/.exec(statement) ?? [];
    if (everythingOf) return exportsOf(beside(file, everythingOf));
    const [, name] = (statement.startsWith('export') && DECLARES.exec(statement)) || [];
    return name ? [[name, file]] : [];
  });
  return [...own, ...borrowedBy(file).flatMap(({ kind, name }) => (kind === 'export' ? [[name, file]] : []))];
}

/** The names that an entry point exports, and every declaration that they lead to, but for zod's schemas. */
export function surfaceOf(entry) {
  const [seen, declarations] = [new Set(), new Set()];
  function visit(name, file) {
    if (seen.has(`${file} ${name}`)) return;
    seen.add(`${file} ${name}`);
    const borrowed = borrowedBy(file).find((each) => each.name === name);
    if (borrowed) return visit(borrowed.original, borrowed.file);
    for (const statement of statementsOf(file).filter((each) => DECLARES.exec(each)?.[1] === name)) {
      if (/z\.Zod|import\("zod/.test(statement)) continue;
      // Of a function that makes a part of the client, such as `sessionsOn`, only the result is public.
      const shown = statement.replace(/^(export )?(declare )?|import\("[^"]*"\)\.|(?<= \w+On(?: = )?\()[^)]*/g, '');
      declarations.add(shown);
      for (const [word] of shown.matchAll(/\b\w+\b(?!\??[:(])/g)) visit(word, file);
    }
  }
  const exported = exportsOf(entry);
  for (const [name, file] of exported) visit(name, file);
  return { names: exported.map(([name]) => name).sort(), declarations: [...declarations] };
}
