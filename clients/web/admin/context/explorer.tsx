import { useState } from 'preact/hooks';
import { FIRST_SESSION } from '../../../../protocol/constants.ts';
import type { BlockFilter } from '../../../../protocol/records/blocks.ts';
import type { BlockType, Session } from '../../../sdk/index.ts';
import { counted } from '../../kit/format.ts';
import { Check, Form, Options, TextField } from '../../kit/forms.tsx';
import { Await, Empty } from '../../kit/load-states.tsx';
import { hub, useHub, useList } from '../hub-client.ts';
import { Action, Confirm, Opener, Rows, Screen } from '../layout.tsx';
import { hrefTo } from '../route.ts';
import { BlockRow, tagsIn } from './block.tsx';
import { Compact, download } from './transfer.tsx';

const TYPES: BlockType[] = ['conversation', 'note', 'summary', 'file', 'diff', 'tool_result', 'event'];

/** One session's blocks, the newest first. */
export function Explorer({ id }: { id: string }) {
  const [filter, setFilter] = useState<BlockFilter>({});
  const on = [`session:${id}` as const];
  const session = useHub(() => hub.sessions.get(id), { on });
  const blocks = useList((cursor) => hub.blocks.list(id, { ...filter, order: 'desc', limit: 30, cursor }), {
    key: JSON.stringify(filter),
    on,
  });
  const narrow = (change: BlockFilter) => setFilter({ ...filter, ...change });
  const { name = 'Session', metrics } = session.data ?? {};
  const about = (
    <>
      <a href={hrefTo('sessions')}>Sessions</a> › {id}
      {metrics && ` · ${counted(metrics.blockCount, 'block')} · ${counted(metrics.totalTokens, 'token')}`}
    </>
  );

  return (
    <Screen title={name} about={about} actions={session.data && <Actions session={session.data} />}>
      <Await loaded={session}>
        {() => (
          <>
            <div class="row">
              <select
                aria-label="Type"
                value={filter.type ?? ''}
                onChange={({ currentTarget }) => narrow({ type: TYPES.find((type) => type === currentTarget.value) })}
              >
                <Options
                  choices={[{ id: '', name: 'Every type' }, ...TYPES.map((type) => ({ id: type, name: type }))]}
                />
              </select>
              <Check
                checked={filter.pinned === true}
                onChange={() => narrow({ pinned: filter.pinned ? undefined : true })}
              >
                Only pinned
              </Check>
              <Check
                checked={filter.includeCompacted === true}
                onChange={() => narrow({ includeCompacted: !filter.includeCompacted })}
              >
                With compacted ones
              </Check>
              {filter.tag && (
                <button type="button" onClick={() => narrow({ tag: undefined })}>
                  Tagged {filter.tag}: show all
                </button>
              )}
            </div>
            <Rows
              of={blocks}
              empty={
                <Empty
                  title={Object.values(filter).some(Boolean) ? 'No block matches' : 'Nothing has been said here yet'}
                />
              }
            >
              {(block) => <BlockRow key={block.id} block={block} onTag={(tag) => narrow({ tag })} />}
            </Rows>
          </>
        )}
      </Await>
    </Screen>
  );
}

function Actions({ session }: { session: Session }) {
  const { id, name, tags } = session;
  return (
    <>
      <Opener label="Add a note" class="primary">
        {(close) => (
          <Form
            submit="Add it"
            onSubmit={(entries) =>
              hub.blocks
                .create({
                  sessionId: id,
                  type: 'note',
                  content: entries.text('note'),
                  pinned: Boolean(entries.optional('pinned')),
                })
                .then(close)
            }
          >
            <TextField label="Note" name="note" lines={4} required />
            <Check name="pinned" value="yes">
              Pin it, so that agents always see it
            </Check>
          </Form>
        )}
      </Opener>
      <Opener label="Edit" title={`Edit ${name}`}>
        {(close) => (
          <Form
            submit="Save"
            onSubmit={(entries) =>
              hub.sessions.update(id, { name: entries.text('name'), tags: tagsIn(entries) }).then(close)
            }
          >
            <TextField label="Name" name="name" initial={name} required />
            <TextField label="Tags" name="tags" initial={tags.join('\n')} lines={3} hint="One on each line." />
          </Form>
        )}
      </Opener>
      <Opener label="Fork" title={`Fork ${name}`}>
        {() => (
          <Form
            submit="Fork it"
            onSubmit={async (entries) =>
              location.assign(hrefTo('sessions', (await session.fork({ name: entries.text('name') })).id))
            }
          >
            <TextField label="Name of the copy" name="name" initial={name} required />
          </Form>
        )}
      </Opener>
      <Opener label="Compact" title={`Compact ${name}`}>
        {() => <Compact id={id} />}
      </Opener>
      <Action label="Export" act={() => download(id)} />
      {id !== FIRST_SESSION && (
        <Confirm
          label="Delete"
          of={name}
          act={() => hub.sessions.delete(id).then(() => location.assign(hrefTo('sessions')))}
        >
          Its blocks, lists and timers go for good.
        </Confirm>
      )}
    </>
  );
}
