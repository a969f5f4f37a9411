import type { Database } from '../../base/store/tables.ts';
import { asSentence, findByPhrase, joinItems, pluralise, splitItems, unquoted } from '../language/words.ts';
import { type Capability, GUESS, inSession, intents, LIKELY, type Parameter, SURE } from './capability.ts';

const TODO = 'to-do';
const MAX_ITEM_CHARS = 200;
const MAX_ITEMS_IN_SESSION = 10_000;

interface ListScope {
  tx: Database;
  session: string;
}

const list: Parameter = {
  description: 'The name of the list, such as "to-do" or "shopping".',
  answer: '[to|on|from|in] (<list>|[<my>] {list:name} [one])',
};

const add: Capability = {
  id: 'list_add',
  description: 'Adds one or more items to a named list.',
  example: 'add milk to my shopping list',
  sideEffect: 'write',
  parameters: {
    item: { description: 'What to add. Commas part several items.', question: 'What should I add?' },
    list,
  },
  intents: [
    ...intents(
      SURE,
      '(add|put) [something|an item|a task] (to|on|onto|in) <list>',
      '(add|put|stick|pop|write [down]|throw|include|append) {item} (to|on [to]|onto|in [to]|into) <list>',
      '(add|put) (to|on) <list> {item}',
      '(on|to) <list> (add|put) {item}',
      '(i|we) need {item} on <list>',
    ),
    ...intents(
      LIKELY,
      'add [something|an item]',
      '[add [a]|new] {list:usualList} add {item}',
      '(add a|new) {list:usualList} {item}',
    ),
    ...intents(GUESS, 'add {item}'),
  ],
  perform: inSession(async ({ item = '', list: spokenName }, scope) => {
    const items = splitItems(item);
    if (items.some(({ length }) => length > MAX_ITEM_CHARS)) {
      return `An item can have up to ${MAX_ITEM_CHARS} characters, so I added nothing. A note can be longer.`;
    }
    const name = spokenName && (await resolveListName(spokenName, scope));
    if (!name) return { missing: 'list', question: `Which list should I add ${item} to?` };
    if ((await countItems(scope)) + items.length > MAX_ITEMS_IN_SESSION) {
      return `Your lists are full, at ${MAX_ITEMS_IN_SESSION} items, so I added nothing. Clear one first.`;
    }

    const present = new Set((await itemsOf(scope, name)).map((row) => row.item.toLowerCase()));
    const added: string[] = [];
    const duplicates: string[] = [];
    for (const each of items) {
      (present.has(each.toLowerCase()) ? duplicates : added).push(each);
      present.add(each.toLowerCase());
    }
    for (const each of added) {
      await scope.tx.insertInto('list_items').values({ session_id: scope.session, list: name, item: each }).execute();
    }
    return [
      added.length > 0 && `Added ${joinItems(added)} to your ${name} list.`,
      duplicates.length > 0 && `Your ${name} list already has ${joinItems(duplicates)}.`,
    ]
      .filter(Boolean)
      .join(' ');
  }),
};

const read: Capability = {
  id: 'list_read',
  description: 'Reads a named list or, with no name, every list.',
  example: "what's on my to-do list",
  sideEffect: 'read',
  parameters: { list },
  intents: [
    ...intents(
      SURE,
      '[<tell>] (<what_is>|what (do|have) (i|we) [have|got]|is [there] anything|anything) [left|still] (on|in) <list> [today]',
      '(<tell>|<what_is>|open|view) [everything on|the items on] <list>',
      'how many (things|items) (are|do i have) [there] (on|in) <list>',
      '(is|are) [there] {item} [already|still] (on|in) <list>',
      'what do (i|we) (need|have) {list:usualList} [today]',
      '(<tell>|<what_is> [on]) [all] [<my>] lists',
      '(what|which) lists (do i have|are there)',
    ),
    ...intents(GUESS, '[<my>] ({list:usualList} [list]|lists)', 'my {list:name} list'),
  ],
  perform: inSession(async ({ list: spokenName }, scope) => {
    const name = spokenName && (await resolveListName(spokenName, scope));
    const names = name ? [name] : await namesOfLists(scope);
    const sentences: string[] = [];
    for (const each of names) {
      const items = (await itemsOf(scope, each)).map((row) => row.item);
      const content = items.length > 0 ? `has ${pluralise(items.length, 'item')}: ${joinItems(items)}` : 'is empty';
      sentences.push(asSentence(`Your ${each} list ${content}`));
    }
    return sentences.join(' ') || 'You have nothing on any list.';
  }),
};

const clear: Capability = {
  id: 'list_clear',
  description: 'Empties a named list.',
  example: 'clear my shopping list',
  sideEffect: 'write',
  parameters: { list: { ...list, question: 'Which list should I clear?' } },
  intents: intents(
    SURE,
    '(clear|empty|wipe|erase|reset|delete|clean) [out] <list> [out]',
    '(clear|remove|delete|take|erase) (everything|all [[of] the] [items]) (from|off [of]|on|in) <list>',
  ),
  perform: inSession(async ({ list: spokenName = '' }, scope) => {
    const name = await resolveListName(spokenName, scope);
    if (!name) return { missing: 'list', question: `Which list: ${joinItems(await namesOfLists(scope), 'or')}?` };
    const { numDeletedRows } = await scope.tx
      .deleteFrom('list_items')
      .where('session_id', '=', scope.session)
      .where('list', '=', name)
      .executeTakeFirstOrThrow();
    if (numDeletedRows === 0n) return `Your ${name} list is already empty.`;
    return `Cleared ${pluralise(Number(numDeletedRows), 'item')} from your ${name} list.`;
  }),
};

const remove: Capability = {
  id: 'list_remove',
  description: 'Takes one or more items off a list.',
  example: 'take milk off my shopping list',
  sideEffect: 'write',
  parameters: { item: { description: 'What to remove.', question: 'What should I remove?' }, list },
  intents: [
    ...intents(
      SURE,
      '(remove|delete|take) [something|an item] (from|off [of]) <list>',
      '(remove|delete|take|drop|erase|(cross|check|tick|scratch|strike) [off|out]) {item} (from|off [of|on|from]|out of|on|in) <list>',
      'mark {item} [as] (done|complete|completed|bought) (on|in) <list>',
    ),
    ...intents(
      LIKELY,
      'remove [something|an item]',
      '(cross|check|tick) (off {item}|{item} off)',
      'mark {item} [as] (done|complete|completed|bought)',
    ),
    ...intents(GUESS, '(remove|delete) {item}'),
  ],
  perform: inSession(async ({ item = '', list: spokenName }, scope) => {
    const name = spokenName && normaliseListName(spokenName);
    const rows = await itemsOf(scope, name);
    const wanted = findItems(unquoted(item), rows).length > 0 ? [unquoted(item)] : splitItems(item);
    const found = wanted.map((phrase) => ({ phrase, rows: findItems(phrase, rows) }));

    const ambiguous = found.find((each) => each.rows.length > 1);
    if (ambiguous) {
      const lists = [...new Set(ambiguous.rows.map((row) => row.list))];
      return lists.length > 1
        ? { missing: 'list', question: `From which list: ${joinItems(lists, 'or')}?` }
        : {
            missing: 'item',
            question: `Which one: ${joinItems(
              ambiguous.rows.map((row) => row.item),
              'or',
            )}?`,
          };
    }
    const removed = [...new Set(found.flatMap((each) => each.rows))];
    await scope.tx
      .deleteFrom('list_items')
      .where(
        'seq',
        'in',
        removed.map((row) => row.seq),
      )
      .execute();

    const absent = found.filter((each) => each.rows.length === 0).map((each) => each.phrase);
    const reports = [...new Set(removed.map((row) => row.list))].map((from) => {
      const items = removed.filter((row) => row.list === from).map((row) => row.item);
      return `Removed ${joinItems(items)} from your ${from} list.`;
    });
    if (absent.length > 0)
      reports.push(`I found no ${joinItems(absent, 'or')} on ${name ? `your ${name}` : 'any'} list.`);
    return reports.join(' ');
  }),
};

export const LIST_CAPABILITIES = [add, read, clear, remove];

/** Maps the variants of a list's name to one spelling. Returns `undefined` for the bare word "list". */
function normaliseListName(spokenName: string): string | undefined {
  const name = spokenName
    .toLowerCase()
    .replace(/’/g, "'")
    .replace(/(^| )list$/, '')
    .trim();
  if (/^((things )?(to|two|2)[ -]?do('?s)?|tasks?)$/.test(name)) return TODO;
  if (/^grocer(y|ies)( shopping)?$/.test(name)) return 'shopping';
  return name.replace(/ to[ -]?dos?$/, ` ${TODO}`) || undefined;
}

/**
 * Resolves an unnamed list ("my list") to the session's only list, or to the to-do list if it has none. Returns
 * `undefined` if there are several.
 */
async function resolveListName(spokenName: string, scope: ListScope): Promise<string | undefined> {
  const name = normaliseListName(spokenName);
  if (name) return name;
  const [only = TODO, ...others] = await namesOfLists(scope);
  return others.length === 0 ? only : undefined;
}

const findItems = <Row extends { item: string }>(phrase: string, rows: Row[]) =>
  findByPhrase(phrase, rows, ({ item }) => item);

const rowsIn = ({ tx, session }: ListScope) => tx.selectFrom('list_items').where('session_id', '=', session);

function itemsOf(scope: ListScope, name?: string) {
  const rows = rowsIn(scope).select(['seq', 'list', 'item']).orderBy('seq');
  return (name ? rows.where('list', '=', name) : rows).execute();
}

async function namesOfLists(scope: ListScope): Promise<string[]> {
  return (await rowsIn(scope).select('list').distinct().orderBy('list').execute()).map((row) => row.list);
}

async function countItems(scope: ListScope): Promise<number> {
  const query = rowsIn(scope).select(({ fn }) => fn.countAll().as('count'));
  return Number((await query.executeTakeFirstOrThrow()).count);
}
