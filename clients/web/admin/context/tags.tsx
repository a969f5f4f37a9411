import { useState } from 'preact/hooks';
import { formatNumber } from '../../kit/format.ts';
import { Form, TextField } from '../../kit/forms.tsx';
import { Await, Empty } from '../../kit/load-states.tsx';
import { hub, useHub, useList } from '../hub-client.ts';
import { ActionButton, ConfirmButton, DialogButton, Rows, Screen, Section } from '../layout.tsx';
import { hrefTo } from '../route.ts';
import { BlockRow } from './block.tsx';

export function Tags() {
  const [chosen, setChosen] = useState<string>();
  // Counting tags is too costly to repeat at every press, so the list does not follow the hub's changes, only edits
  // made on this screen.
  const tags = useHub(() => hub.tags.list());
  const onChanged = (tag?: string) => {
    setChosen(tag);
    tags.reload();
  };
  return (
    <Screen
      title="Tags"
      about={
        <>
          Yours, and those that the hub adds by its <a href={hrefTo('rules')}>rules</a>.
        </>
      }
    >
      <Await loaded={tags}>
        {(all) => (
          <div class="card row tag-cloud">
            {all.length === 0 && (
              <Empty title="No tags yet">The hub tags topics, technologies and decisions as they come up.</Empty>
            )}
            {all.map(({ tag, blocks }) => (
              <button
                key={tag}
                type="button"
                class={tag === chosen ? 'primary' : undefined}
                aria-pressed={tag === chosen}
                onClick={() => setChosen(tag)}
              >
                {tag} <small>{formatNumber(blocks)}</small>
              </button>
            ))}
          </div>
        )}
      </Await>
      {chosen && <Tagged tag={chosen} onChanged={onChanged} />}
    </Screen>
  );
}

function Tagged({ tag, onChanged }: { tag: string; onChanged(tag?: string): void }) {
  const blocks = useList((cursor) => hub.blocks.tagged(tag, { limit: 30, cursor }), {
    key: tag,
    reloadOn: ['session:'],
  });
  const rename = (to: string) => hub.tags.change({ tag, action: 'rename', to }).then(() => onChanged(to));
  const actions = (
    <div class="row">
      <ActionButton label="Pin all" onAction={() => hub.tags.change({ tag, action: 'pin' })} />
      <ActionButton label="Unpin all" onAction={() => hub.tags.change({ tag, action: 'unpin' })} />
      <DialogButton label="Rename" title={`Rename ${tag}`}>
        {(close) => (
          <Form submit="Rename it" onSubmit={(values) => rename(values.text('to')).then(close)}>
            <TextField label="To" name="to" initial={tag} required />
          </Form>
        )}
      </DialogButton>
      <ConfirmButton
        label="Remove"
        subject={tag}
        onAction={() => hub.tags.change({ tag, action: 'remove' }).then(() => onChanged())}
      >
        The tag comes off every block. The blocks stay.
      </ConfirmButton>
    </div>
  );
  return (
    <Section title={`Tagged ${tag}`} actions={actions}>
      <Rows list={blocks} empty={<Empty title="No block has this tag" />}>
        {(block) => <BlockRow key={block.id} block={block} onTag={onChanged} />}
      </Rows>
    </Section>
  );
}
