import { counted, when } from '../../kit/format.ts';
import { Form, TextField } from '../../kit/forms.tsx';
import { hub, useList } from '../hub-client.ts';
import { Badge, Facts, Opener, Row, Rows, Screen } from '../layout.tsx';
import { hrefTo } from '../route.ts';
import { Explorer } from './explorer.tsx';
import { Import } from './transfer.tsx';

export const Sessions = ({ id }: { id?: string }) => (id ? <Explorer id={id} /> : <SessionList />);

function SessionList() {
  const sessions = useList((cursor) => hub.sessions.list({ limit: 50, cursor }), { on: ['session:'] });
  const make = (
    <Opener label="New session" class="primary">
      {(close) => (
        <Form submit="Make it" onSubmit={(entries) => hub.sessions.create({ name: entries.text('name') }).then(close)}>
          <TextField label="Name" name="name" required />
        </Form>
      )}
    </Opener>
  );
  return (
    <Screen
      title="Sessions"
      about="One conversation, continued by every device and agent in it."
      actions={
        <>
          <Opener label="Import">{() => <Import />}</Opener>
          {make}
        </>
      }
    >
      <Rows of={sessions} empty={null}>
        {({ id, name, tags, metrics, updatedAt }) => (
          <Row
            key={id}
            title={<a href={hrefTo('sessions', id)}>{name}</a>}
            badges={tags.map((tag) => <Badge key={tag}>{tag}</Badge>)}
          >
            <Facts
              of={[
                counted(metrics.blockCount, 'block'),
                counted(metrics.totalTokens, 'token'),
                `last active ${when(updatedAt)}`,
                id,
              ]}
            />
          </Row>
        )}
      </Rows>
    </Screen>
  );
}
