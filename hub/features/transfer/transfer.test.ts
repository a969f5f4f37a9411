// @databases sqlite postgres

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { aip } from '../../../sim/testing/command.ts';
import { contextHub } from '../../../sim/testing/context.ts';
import { scratch } from '../../../sim/testing/scratch.ts';

const bodies = async (session) => (await session.export()).blocks.map(({ type, content }) => [type, content]);

const node = (parent, role, content, more = {}) => ({
  parent,
  message: {
    author: { role, name: role === 'tool' ? 'python' : null },
    create_time: 1_700_000_000.5,
    content,
    ...more,
  },
});
const words = (...parts) => ({ content_type: 'text', parts });
const CHATGPT = [
  {
    title: 'Café\nplans',
    current_node: 'f',
    mapping: {
      root: { parent: null, message: null },
      a: node('root', 'system', words(''), { metadata: { is_visually_hidden_from_conversation: true } }),
      b: node('a', 'user', { content_type: 'multimodal_text', parts: [{ asset_pointer: 'file-1' }, 'What is 6 × 7?'] }),
      retried: node('b', 'assistant', words('41')),
      c: node('b', 'assistant', { content_type: 'thoughts', thoughts: [] }),
      d: node('c', 'assistant', { content_type: 'code', text: '6*7' }, { recipient: 'python' }),
      e: node('d', 'tool', { content_type: 'execution_output', text: '42' }),
      f: node('e', 'assistant', words('It is 42.'), { recipient: 'all' }),
    },
  },
  { title: 'Empty', mapping: { root: { message: null } } },
  {
    title: null,
    current_node: 'b',
    mapping: { a: node(null, 'user', words('你好')), b: node('a', 'assistant', words('你好！')) },
  },
];

const turn = (uuid, type, content, more = {}) => ({
  type,
  uuid,
  timestamp: '2026-01-06T10:30:00.000Z',
  message: { role: type, content },
  ...more,
});
const CLAUDE_CODE = [
  { type: 'summary', summary: 'Fix the parser' },
  { type: 'file-history-snapshot', snapshot: {} },
  turn('0', 'user', 'Caveat: local commands', { isMeta: true }),
  turn('1', 'user', 'Why does “é” fail?'),
  turn('2', 'assistant', [
    { type: 'thinking', thinking: 'Hm' },
    { type: 'text', text: 'Let me look.' },
  ]),
  turn('3', 'assistant', [{ type: 'tool_use', id: 't', name: 'Read', input: { file_path: 'a.ts' } }]),
  turn('4', 'user', [{ type: 'tool_result', tool_use_id: 't', content: [{ type: 'text', text: 'const a' }] }]),
  turn('1', 'user', 'Why does “é” fail?'),
  turn('5', 'assistant', [{ type: 'text', text: 'It is Latin-1.' }]),
].map((record) => JSON.stringify(record));

it('carries a whole session to another hub, and to the same one under new ids', async () => {
  const [here, there] = await Promise.all([contextHub(), contextHub()]);
  const { id: sessionId } = await here.owner.sessions.create({ name: 'Work 工作', tags: ['a'], defaultAgent: 'echo' });
  await here.owner.invoke({ session: sessionId, agent: 'assistant', prompt: 'Add milk to my shopping list' });
  const nested = JSON.parse(`${'{"a":'.repeat(30)}"\\ud800"${'}'.repeat(30)}`);
  const blocks = [
    { type: 'note', content: 'I prefer tabs.\r\nWe decided on Redis.', tags: ['mine'], importance: 0.9 },
    { type: 'file', content: { path: 'a.ts', content: '\0', extra: [1, null] }, pinned: true },
    { type: 'event', content: nested },
    { type: 'tool_result', content: { tool: 'x', output: null } },
  ];
  for (const block of blocks) await here.owner.blocks.create({ sessionId, ...block });
  await here.owner.preferences.set('units', 'metric', { session: sessionId });
  await here.owner.sessions.compact(sessionId, { keep: 1 });
  const exported = await here.owner.sessions.export(sessionId);
  expect([exported.blocks.length, exported.lists.length, exported.preferences.length]).toEqual([6, 1, 2]);

  there.clock.advance(5000);
  expect(await (await there.owner.sessions.import(exported)).export()).toEqual(exported);
  expect(await there.snippets('redis', { types: ['note'] })).toHaveLength(1);
  const copy = await (await here.owner.sessions.import({ data: exported, meta: {} })).export();
  const withoutIds = (data) => JSON.stringify(data).replace(/(blk|sess)_\w+/g, 'id');
  expect([copy.session.id === sessionId, withoutIds(copy)]).toEqual([false, withoutIds(exported)]);
  expect(await here.owner.sessions.export(sessionId)).toEqual(exported);
});

it('can import again whatever it has made of any text', async () => {
  const { owner } = await contextHub();
  const opening = fc.constantFrom('I prefer ', 'my favourite ', 'We decided ', 'Never use ', 'GET /', '');
  const piece = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 8 }),
    fc.constantFrom(' is ', ', ', 'tabs', 'x'.repeat(70), '.ts ', '()', '\n', '\ud800'),
  );
  const texts = fc
    .sample(fc.tuple(opening, fc.array(piece, { minLength: 1, maxLength: 6 })), 300)
    .map(([start, rest]) => `${start}${rest.join('')}.`);
  const session = await owner.sessions.import(texts.map((content) => ({ type: 'note', content })));
  await session.compact();
  const exported = await session.export();
  expect(exported.blocks.slice(0, -1).map(({ content }) => content)).toEqual(texts);
  expect((await owner.sessions.import(exported)).metrics).toEqual(exported.session.metrics);
});

it('reads blocks in snake_case', async () => {
  const { owner } = await contextHub();
  const metadata = { token_count: 4521, compaction_level: 0, tags: ['feature-auth'], importance: 0.85, pinned: true };
  await owner.sessions.import([
    { block_id: 'blk_abc123', block_type: 'note', created_at: '2026-01-06 11:30:00+0100', content: 'Hello', metadata },
  ]);
  expect(await owner.blocks.get('blk_abc123')).toMatchObject({
    createdAt: '2026-01-06T10:30:00.000Z',
    metadata: { tags: ['feature-auth'], importance: 0.85, pinned: true, tokenCount: 7 },
  });
});

it('reads ChatGPT’s export, by the branch that was last shown', async () => {
  const { owner } = await contextHub();
  const session = await owner.sessions.import(CHATGPT);
  expect(session).toMatchObject({ tags: ['chatgpt'], createdAt: '2023-11-14T22:13:20.500Z' });
  expect(session.imported).toMatchObject({
    sessions: [
      { name: 'Café plans', blocks: 3 },
      { name: '你好', blocks: 1 },
    ],
    leftOut: { attachments: 1, thoughts: 1, 'messages on other branches': 1 },
  });
  expect(await bodies(session)).toEqual([
    ['conversation', [{ role: 'user', content: 'What is 6 × 7?' }]],
    ['tool_result', { tool: 'python', input: '6*7', output: '42' }],
    ['conversation', [{ role: 'assistant', content: 'It is 42.' }]],
  ]);
});

it('reads a transcript of Claude Code, however it was saved', async () => {
  const { owner } = await contextHub();
  const text = CLAUDE_CODE.join('\n');
  const windows = `\ufeff${text.replaceAll('\n', '\r\n\r\n')}\r\n`;
  for (const file of [
    text,
    Buffer.from(windows),
    Buffer.from(windows, 'utf16le'),
    Buffer.from(text, 'utf16le').swap16(),
  ]) {
    const session = await owner.sessions.import(file);
    expect(session).toMatchObject({
      name: 'Fix the parser',
      imported: { leftOut: { thoughts: 1, 'hidden messages': 1 } },
    });
    expect(await bodies(session)).toEqual([
      [
        'conversation',
        [
          { role: 'user', content: 'Why does “é” fail?' },
          { role: 'assistant', content: 'Let me look.' },
        ],
      ],
      ['tool_result', { tool: 'Read', input: { file_path: 'a.ts' }, output: 'const a' }],
      ['conversation', [{ role: 'assistant', content: 'It is Latin-1.' }]],
    ]);
  }
});

it('names the place and the cause in a bad file, and changes nothing', async () => {
  const { owner } = await contextHub();
  const good = { type: 'note', content: 'Fine' };
  const looped = { mapping: { a: node('b', 'user', words('x')), b: node('a', 'user', words('y')) } };
  const faults = [
    ['', /is empty/],
    ['[]', /holds no messages/],
    ['PK\x03\x04', /ZIP archive/],
    ['{"hello": 1}', /no format that the hub knows/],
    ['[\n  {"type": "note",\n   "content": nope}]', /Line 3, column 15, is not JSON/],
    [`${CLAUDE_CODE.join('\n')}\n{"type":"user","mess`, /Line 10, column \d+, is not JSON/],
    [`${CLAUDE_CODE[3]}\n{"type":"user","message":{"content":7}}`, /Line 2: "message.content" must be text or a list/],
    [Buffer.from('[\n"caf\xe9"]', 'latin1'), /line 2: the encoding/],
    ['['.repeat(1000), /nested over 64/],
    [{ format: 'aip-session', version: 2, blocks: [] }, /reads version 1/],
    [{ blocks: [good, { type: 'file', content: { path: 'a' } }] }, /Block 2: "content.content" is required/],
    [[good, { ...good, created_at: 'yesterday' }], /Block 2: "createdAt" must be a time/],
    [[...CHATGPT, looped], /Conversation 4: its messages are each other's parents/],
  ];
  for (const [file, message] of faults)
    await expect
      .soft(owner.sessions.import(file))
      .rejects.toMatchObject({ code: 'bad_request', message: expect.stringMatching(message) });
  expect((await owner.sessions.list()).data).toHaveLength(1);
});

it('is all within reach of the command line', async () => {
  const hub = await contextHub();
  const env = { AIP_HUB: hub.addresses.http, AIP_API_KEY: hub.ownerKey };
  const run = async (...words) => (await aip(words, { env })).stdout;
  const [chat, out] = ['chat.jsonl', 'out.json'].map((name) => join(scratch(), name));
  writeFileSync(chat, CLAUDE_CODE.join('\n'));
  const [, id] = /(sess_\w+) +Parser +3\n\nLeft out/.exec(await run('sessions', 'import', chat, '--name', 'Parser'));
  const [block] = /blk_\w+/.exec(await run('search', 'latin'));
  const printed = await Promise.all([
    run('blocks', 'label', block, '--pin', '--tag', 'keep'),
    run('preferences', 'set', 'units', 'metric'),
    run('tags', 'rule', 'bugs', 'fail'),
  ]);
  expect(printed).toEqual([
    expect.stringContaining('pinned  #keep'),
    'Set units.\n',
    expect.stringMatching(/bugs +fail/),
  ]);
  expect(await run('sessions', 'compact', id)).toMatch(/^Compacted 2 blocks/);
  expect(await run('sessions', 'export', id, '--out', out)).toBe(`Wrote 4 blocks to ${out}.\n`);
  expect(await run('sessions', 'import', out)).toMatch(/Parser +4/);
});
