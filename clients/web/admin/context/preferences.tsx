import type { Preference } from '../../../sdk/index.ts';
import { formatTime } from '../../kit/format.ts';
import { Form, TextField } from '../../kit/forms.tsx';
import { Empty } from '../../kit/load-states.tsx';
import { hub, useHub } from '../hub-client.ts';
import { Badge, ConfirmButton, DetailLine, DialogButton, Row, Rows, Screen } from '../layout.tsx';
import { WholeBlock } from './block.tsx';

export function Preferences() {
  const all = useHub(() => hub.preferences.list(), { reloadOn: ['context', 'session:'] });
  return (
    <Screen
      title="Preferences"
      about="Learned from what people say, and told to agents by enrichment. Each is seen only with its session."
      actions={
        <DialogButton label="Set one" title="For every session" class="primary">
          {(close) => <PreferenceForm close={close} />}
        </DialogButton>
      }
    >
      <Rows
        list={all}
        empty={<Empty title="None yet">They are learned from words such as “I prefer short answers”.</Empty>}
      >
        {(each) => (
          <PreferenceRow
            key={`${each.session} ${each.key}`}
            preference={each}
            isEffective={all.data?.find(({ key }) => key === each.key) === each}
          />
        )}
      </Rows>
    </Screen>
  );
}

function PreferenceRow({ preference, isEffective }: { preference: Preference; isEffective: boolean }) {
  const { key, value, session, source, updatedAt } = preference;
  const actions = (
    <>
      {source && (
        <DialogButton label="Source" title="Where it was said">
          {() => <WholeBlock id={source.blockId} />}
        </DialogButton>
      )}
      <DialogButton label="Edit" title={`Edit ${key}`}>
        {(close) => <PreferenceForm preference={preference} close={close} />}
      </DialogButton>
      <ConfirmButton
        label="Forget"
        subject={key}
        onAction={() => hub.preferences.delete(key, { session: session ?? undefined })}
      >
        {session ? 'It is forgotten in this session, until it is said again.' : 'It is forgotten in every session.'}
      </ConfirmButton>
    </>
  );
  return (
    <Row title={key} badges={!isEffective && <Badge>Overridden</Badge>} actions={actions}>
      <p dir="auto">{value}</p>
      <DetailLine
        items={[source ? `from “${source.quote}”` : 'set by hand', session ?? 'every session', formatTime(updatedAt)]}
      />
    </Row>
  );
}

function PreferenceForm({ preference, close }: { preference?: Preference; close(): void }) {
  return (
    <Form
      submit="Save"
      onSubmit={(values) =>
        hub.preferences
          .set(preference?.key ?? values.text('key'), values.text('value'), {
            session: preference?.session ?? undefined,
          })
          .then(close)
      }
    >
      {!preference && <TextField label="Key" name="key" placeholder="units" required />}
      <TextField label="Value" name="value" initial={preference?.value} placeholder="metric" required />
    </Form>
  );
}
