import { useState } from 'preact/hooks';
import { OWNER_KEY_ID } from '../../../../protocol/constants.ts';
import type { ApiKey } from '../../../sdk/index.ts';
import { formatTime } from '../../kit/format.ts';
import { Form, TextField } from '../../kit/forms.tsx';
import { hub, useList } from '../hub-client.ts';
import { Badge, ConfirmButton, Copyable, DetailLine, DialogButton, Row, Rows, Screen } from '../layout.tsx';
import { describeGrant, GrantFields, parseGrant, WIDE_GRANT } from './grant.tsx';

export function Keys() {
  const keys = useList((cursor) => hub.keys.list({ limit: 100, cursor }), { reloadOn: ['keys'] });
  return (
    <Screen
      title="API keys"
      about="For programs. A key is bound to nothing, so keep it on machines that you trust."
      actions={
        <DialogButton label="New key" class="primary">
          {() => <NewKey />}
        </DialogButton>
      }
    >
      <Rows list={keys} empty={null}>
        {(key) => <KeyRow key={key.id} apiKey={key} />}
      </Rows>
    </Screen>
  );
}

function KeyRow({ apiKey }: { apiKey: ApiKey }) {
  const { id, name, status, createdAt } = apiKey;
  const revoke = (
    <ConfirmButton label="Revoke" subject={name} onAction={() => hub.keys.revoke(id)}>
      Whatever uses it stops working at once.
    </ConfirmButton>
  );
  return (
    <Row
      title={name}
      badges={status === 'revoked' && <Badge>Revoked</Badge>}
      actions={status === 'active' && id !== OWNER_KEY_ID && revoke}
    >
      <DetailLine
        items={[
          apiKey.subject && `signs in by OpenID as ${apiKey.subject}`,
          describeGrant(apiKey),
          `made ${formatTime(createdAt)}`,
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
        <Copyable text={key} noun="key" />
      </>
    );
  return (
    <Form
      submit="Make the key"
      onSubmit={async (values) =>
        setKey((await hub.keys.create({ name: values.text('name'), ...parseGrant(values) })).key)
      }
    >
      <TextField label="Name" name="name" required />
      <GrantFields grant={WIDE_GRANT} />
    </Form>
  );
}
