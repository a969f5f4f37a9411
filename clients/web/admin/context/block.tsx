import { textOf } from '../../../../protocol/block-text.ts';
import type { Block } from '../../../sdk/index.ts';
import { formatCount, formatTime } from '../../kit/format.ts';
import { Form, type FormValues, TextField } from '../../kit/forms.tsx';
import { Await } from '../../kit/load-states.tsx';
import { Verbatim } from '../../kit/markdown.tsx';
import { hub, useHub } from '../hub-client.ts';
import { ActionButton, Badge, ConfirmButton, DetailLine, DialogButton, Row } from '../layout.tsx';

const FOLD_CHARS = 600;

/** A tag may hold a comma, but never a line break. */
export const parseTags = (values: FormValues) =>
  values
    .text('tags')
    .split('\n')
    .map((tag) => tag.trim())
    .filter(Boolean);

export const WholeBlock = ({ id }: { id: string }) => (
  <Await loaded={useHub(() => hub.blocks.get(id))}>{(block) => <Verbatim text={textOf(block)} />}</Await>
);

export function BlockRow({ block, onTag }: { block: Block; onTag(tag: string): void }) {
  const { id, type, source, createdAt } = block;
  const { tags, pinned, tokenCount, compactionLevel, compactedInto } = block.metadata;
  const badges = (
    <>
      {pinned && <Badge tone="good">Pinned</Badge>}
      {compactedInto && <Badge tone="warn">Compacted</Badge>}
      {tags.map((tag) => (
        <button key={tag} type="button" class="badge" onClick={() => onTag(tag)}>
          {tag}
        </button>
      ))}
    </>
  );
  const actions = (
    <>
      <ActionButton label={pinned ? 'Unpin' : 'Pin'} onAction={() => hub.blocks.update(id, { pinned: !pinned })} />
      <DialogButton label="Tags">
        {(close) => (
          <Form submit="Save" onSubmit={(values) => hub.blocks.update(id, { tags: parseTags(values) }).then(close)}>
            <TextField label="One on each line" name="tags" initial={tags.join('\n')} lines={4} />
          </Form>
        )}
      </DialogButton>
      <ConfirmButton label="Delete" subject="this block" onAction={() => hub.blocks.delete(id)}>
        It goes for good. {compactionLevel > 0 && 'The blocks that it stands for come back.'}{' '}
        {compactedInto && 'So does its summary, which may quote it.'}
      </ConfirmButton>
    </>
  );
  return (
    <Row
      title={source ? `${source.callerName ?? source.caller} → ${source.agent}` : type}
      badges={badges}
      actions={actions}
    >
      <Verbatim text={textOf(block)} foldAt={FOLD_CHARS} />
      <DetailLine items={[formatTime(createdAt), formatCount(tokenCount, 'token'), id]} />
    </Row>
  );
}
