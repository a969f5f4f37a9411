import { useState } from 'preact/hooks';
import { FIRST_SESSION } from '../../../../protocol/constants.ts';
import type { BlockFilter } from '../../../../protocol/records/blocks.ts';
import type { BlockType, Session } from '../../../sdk/index.ts';
import { formatCount } from '../../kit/format.ts';
import { Checkbox, Form, Options, TextField } from '../../kit/forms.tsx';
import { Await, Empty } from '../../kit/load-states.tsx';
import { hub, useHub, useList } from '../hub-client.ts';
import { ActionButton, ConfirmButton, DialogButton, Rows, Screen } from '../layout.tsx';
import { hrefTo } from '../route.ts';
import { BlockRow, parseTags } from './block.tsx';
import { Compact, downloadSession } from './transfer.tsx';

const TYPES: BlockType[] = ['conversation', 'note', 'summary', 'file', 'diff', 'tool_result', 'event'];

/** One session's blocks, the newest first. */
export function Explorer({ id }: { id: string }) {
  const [filter, setFilter] = useState<BlockFilter>({});
  const reloadOn = [`session:${id}` as const];
  const session = useHub(() => hub.sessions.get(id), { reloadOn });
  const blocks = useList((cursor) => hub.blocks.list(id, { ...filter, order: 'desc', limit: 30, cursor }), {
    key: JSON.stringify(filter),
    reloadOn,
  });
  const updateFilter = (change: BlockFilter) => setFilter({ ...filter, ...change });
  const { name = 'Session', metrics } = session.data ?? {};
  const about = (
    <>
      <a href={hrefTo('sessions')}>Sessions</a> › {id}
      {metrics && ` · ${formatCount(metrics.blockCount, 'block')} · ${formatCount(metrics.totalTokens, 'token')}`}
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
                onChange={({ currentTarget }) =>
                  updateFilter({ type: TYPES.find((type) => type === currentTarget.value) })
                }
              >
                <Options
                  choices={[{ id: '', name: 'Every type' }, ...TYPES.map((type) => ({ id: type, name: type }))]}
                />
              </select>
              <Checkbox
                checked={filter.pinned === true}
                onChange={() => updateFilter({ pinned: filter.pinned ? undefined : true })}
              >
                Only pinned
              </Checkbox>
              <Checkbox
                checked={filter.includeCompacted === true}
                onChange={() => updateFilter({ includeCompacted: !filter.includeCompacted })}
              >
                With compacted ones
              </Checkbox>
              {filter.tag && (
                <button type="button" onClick={() => updateFilter({ tag: undefined })}>
                  Tagged {filter.tag}: show all
                </button>
              )}
            </div>
            <Rows
              list={blocks}
              empty={
                <Empty
                  title={Object.values(filter).some(Boolean) ? 'No block matches' : 'Nothing has been said here yet'}
                />
              }
            >
              {(block) => <BlockRow key={block.id} block={block} onTag={(tag) => updateFilter({ tag })} />}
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
      <DialogButton label="Add a note" class="primary">
        {(close) => (
          <Form
            submit="Add it"
            onSubmit={(values) =>
              hub.blocks
                .create({
                  sessionId: id,
                  type: 'note',
                  content: values.text('note'),
                  pinned: Boolean(values.optional('pinned')),
                })
                .then(close)
            }
          >
            <TextField label="Note" name="note" lines={4} required />
            <Checkbox name="pinned" value="yes">
              Pin it, so that agents always see it
            </Checkbox>
          </Form>
        )}
      </DialogButton>
      <DialogButton label="Edit" title={`Edit ${name}`}>
        {(close) => (
          <Form
            submit="Save"
            onSubmit={(values) =>
              hub.sessions.update(id, { name: values.text('name'), tags: parseTags(values) }).then(close)
            }
          >
            <TextField label="Name" name="name" initial={name} required />
            <TextField label="Tags" name="tags" initial={tags.join('\n')} lines={3} hint="One on each line." />
          </Form>
        )}
      </DialogButton>
      <DialogButton label="Fork" title={`Fork ${name}`}>
        {() => (
          <Form
            submit="Fork it"
            onSubmit={async (values) =>
              location.assign(hrefTo('sessions', (await session.fork({ name: values.text('name') })).id))
            }
          >
            <TextField label="Name of the copy" name="name" initial={name} required />
          </Form>
        )}
      </DialogButton>
      <DialogButton label="Compact" title={`Compact ${name}`}>
        {() => <Compact id={id} />}
      </DialogButton>
      <ActionButton label="Export" onAction={() => downloadSession(id)} />
      {id !== FIRST_SESSION && (
        <ConfirmButton
          label="Delete"
          subject={name}
          onAction={() => hub.sessions.delete(id).then(() => location.assign(hrefTo('sessions')))}
        >
          Its blocks, lists and timers go for good.
        </ConfirmButton>
      )}
    </>
  );
}
