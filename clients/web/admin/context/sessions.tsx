import { formatCount, formatTime } from '../../kit/format.ts';
import { Form, TextField } from '../../kit/forms.tsx';
import { hub, useList } from '../hub-client.ts';
import { Badge, DetailLine, DialogButton, Row, Rows, Screen } from '../layout.tsx';
import { hrefTo } from '../route.ts';
import { Explorer } from './explorer.tsx';
import { Import } from './transfer.tsx';

export const Sessions = ({ id }: { id?: string }) => (id ? <Explorer id={id} /> : <SessionList />);

function SessionList() {
  const sessions = useList((cursor) => hub.sessions.list({ limit: 50, cursor }), { reloadOn: ['session:'] });
  const newSessionButton = (
    <DialogButton label="New session" class="primary">
      {(close) => (
        <Form submit="Make it" onSubmit={(values) => hub.sessions.create({ name: values.text('name') }).then(close)}>
          <TextField label="Name" name="name" required />
        </Form>
      )}
    </DialogButton>
  );
  return (
    <Screen
      title="Sessions"
      about="One conversation, continued by every device and agent in it."
      actions={
        <>
          <DialogButton label="Import">{() => <Import />}</DialogButton>
          {newSessionButton}
        </>
      }
    >
      <Rows list={sessions} empty={null}>
        {({ id, name, tags, metrics, updatedAt }) => (
          <Row
            key={id}
            title={<a href={hrefTo('sessions', id)}>{name}</a>}
            badges={tags.map((tag) => <Badge key={tag}>{tag}</Badge>)}
          >
            <DetailLine
              items={[
                formatCount(metrics.blockCount, 'block'),
                formatCount(metrics.totalTokens, 'token'),
                `last active ${formatTime(updatedAt)}`,
                id,
              ]}
            />
          </Row>
        )}
      </Rows>
    </Screen>
  );
}
