import { useState } from 'preact/hooks';
import { OWNER_KEY_ID } from '../../../../protocol/constants.ts';
import type { ApiKey } from '../../../sdk/index.ts';
import { when } from '../../kit/format.ts';
import { Form, TextField } from '../../kit/forms.tsx';
import { hub, useList } from '../hub-client.ts';
import { Badge, Confirm, Copyable, Facts, Opener, Row, Rows, Screen } from '../layout.tsx';
import { describeGrant, GrantFields, grantIn, WIDE_GRANT } from './grant.tsx';

export function Keys() {
  const keys = useList((cursor) => hub.keys.list({ limit: 100, cursor }), { on: ['keys'] });
  return (
    <Screen
      title="API keys"
      about="For programs. A key is bound to nothing, so keep it on machines that you trust."
      actions={
        <Opener label="New key" class="primary">
          {() => <NewKey />}
        </Opener>
      }
    >
      <Rows of={keys} empty={null}>
        {(key) => <KeyRow key={key.id} of={key} />}
      </Rows>
    </Screen>
  );
}

function KeyRow({ of }: { of: ApiKey }) {
  const { id, name, status, createdAt } = of;
  const revoke = (
    <Confirm label="Revoke" of={name} act={() => hub.keys.revoke(id)}>
      Whatever uses it stops working at once.
    </Confirm>
  );
  return (
    <Row
      title={name}
      badges={status === 'revoked' && <Badge>Revoked</Badge>}
      actions={status === 'active' && id !== OWNER_KEY_ID && revoke}
    >
      <Facts
        of={[
          of.subject && `signs in by OpenID as ${of.subject}`,
          describeGrant(of),
          `made ${when(createdAt)}`,
          id === OWNER_KEY_ID && 'to replace it, delete that file and restart',
        ]}
      />
    </Row>
  );
}

function NewKey() {
  const [key, setKey] = useState<string>();
  if (key)
    return (
      <>
        <p>Copy it now. It is not shown again.</p>
        <Copyable text={key} what="key" />
      </>
    );
  return (
    <Form
      submit="Make the key"
      onSubmit={async (entries) =>
        setKey((await hub.keys.create({ name: entries.text('name'), ...grantIn(entries) })).key)
      }
    >
      <TextField label="Name" name="name" required />
      <GrantFields grant={WIDE_GRANT} />
    </Form>
  );
}
