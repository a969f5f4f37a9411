import type { Preference } from '../../../sdk/index.ts';
import { when } from '../../kit/format.ts';
import { Form, TextField } from '../../kit/forms.tsx';
import { Empty } from '../../kit/load-states.tsx';
import { hub, useHub } from '../hub-client.ts';
import { Badge, Confirm, Facts, Opener, Row, Rows, Screen } from '../layout.tsx';
import { WholeBlock } from './block.tsx';

export function Preferences() {
  const all = useHub(() => hub.preferences.list(), { on: ['context', 'session:'] });
  return (
    <Screen
      title="Preferences"
      about="Learned from what people say, and told to agents by enrichment. Each is seen only with its session."
      actions={
        <Opener label="Set one" title="For every session" class="primary">
          {(close) => <Edit close={close} />}
        </Opener>
      }
    >
      <Rows
        of={all}
        empty={<Empty title="None yet">They are learned from words such as “I prefer short answers”.</Empty>}
      >
        {(each) => (
          <PreferenceRow
            key={`${each.session} ${each.key}`}
            of={each}
            stands={all.data?.find(({ key }) => key === each.key) === each}
          />
        )}
      </Rows>
    </Screen>
  );
}

function PreferenceRow({ of, stands }: { of: Preference; stands: boolean }) {
  const { key, value, session, source, updatedAt } = of;
  const actions = (
    <>
      {source && (
        <Opener label="Source" title="Where it was said">
          {() => <WholeBlock id={source.blockId} />}
        </Opener>
      )}
      <Opener label="Edit" title={`Edit ${key}`}>
        {(close) => <Edit of={of} close={close} />}
      </Opener>
      <Confirm label="Forget" of={key} act={() => hub.preferences.delete(key, { session: session ?? undefined })}>
        {session ? 'It is forgotten in this session, until it is said again.' : 'It is forgotten in every session.'}
      </Confirm>
    </>
  );
  return (
    <Row title={key} badges={!stands && <Badge>Overridden</Badge>} actions={actions}>
      <p dir="auto">{value}</p>
      <Facts of={[source ? `from “${source.quote}”` : 'set by hand', session ?? 'every session', when(updatedAt)]} />
    </Row>
  );
}

function Edit({ of, close }: { of?: Preference; close(): void }) {
  return (
    <Form
      submit="Save"
      onSubmit={(entries) =>
        hub.preferences
          .set(of?.key ?? entries.text('key'), entries.text('value'), { session: of?.session ?? undefined })
          .then(close)
      }
    >
      {!of && <TextField label="Key" name="key" placeholder="units" required />}
      <TextField label="Value" name="value" initial={of?.value} placeholder="metric" required />
    </Form>
  );
}
