import type { Button, SavedPrompt } from '../../../sdk/index.ts';
import { Form, TextField } from '../../kit/forms.tsx';
import { Await, Empty } from '../../kit/load-states.tsx';
import { hub, useHub } from '../hub-client.ts';
import { Confirm, Facts, Opener, Row, Rows, Screen, Section } from '../layout.tsx';
import { fetchChoices } from './grant.tsx';
import { DestinationFields, NewButton } from './new-button.tsx';

export function Buttons() {
  const buttons = useHub(() => hub.buttons.list(), { on: ['buttons', 'devices'] });
  const prompts = useHub(() => hub.prompts.list(), { on: ['prompts'] });
  const logins = [...new Set(buttons.data?.map(({ username }) => username))];
  return (
    <Screen title="Buttons">
      <Section
        title="Stock buttons"
        actions={
          <Opener label="Add a button" class="primary">
            {() => <NewButton logins={logins} />}
          </Opener>
        }
      >
        <Rows
          of={buttons}
          empty={
            <Empty title="No buttons yet">
              Zigbee2MQTT, Tasmota, Shelly and ESPHome buttons work with the firmware they have.
            </Empty>
          }
        >
          {(button) => <ButtonRow key={button.id} button={button} />}
        </Rows>
      </Section>
      <Section
        title="Saved prompts"
        actions={<Opener label="Save a prompt">{(close) => <NewPrompt close={close} />}</Opener>}
      >
        <Rows
          of={prompts}
          empty={
            <Empty title="No saved prompts yet">
              Each becomes a large button on your phones, and in Home Assistant.
            </Empty>
          }
        >
          {(prompt) => <PromptRow key={prompt.id} saved={prompt} />}
        </Rows>
      </Section>
    </Screen>
  );
}

function ButtonRow({
  button: { id, name, topic, action = 'any press', prompt, answer, username, agent, session },
}: {
  button: Button;
}) {
  const remove = (
    <Confirm label="Remove" of={name} act={() => hub.buttons.remove(id)}>
      Its login goes too, unless another button has that.
    </Confirm>
  );
  return (
    <Row title={name} actions={remove}>
      <p>{prompt ? `Asks “${prompt}”` : `Answers “${answer}”`}</p>
      <Facts of={[topic, action, prompt && `${agent} in ${session}`, `login ${username}`]} />
    </Row>
  );
}

function PromptRow({ saved: { id, name, prompt, agent, session } }: { saved: SavedPrompt }) {
  return (
    <Row
      title={name}
      actions={
        <Confirm label="Remove" of={name} act={() => hub.prompts.remove(id)}>
          It leaves every phone.
        </Confirm>
      }
    >
      <Facts of={[`“${prompt}”`, agent, session]} />
    </Row>
  );
}

function NewPrompt({ close }: { close(): void }) {
  return (
    <Form
      submit="Save"
      onSubmit={(entries) =>
        hub.prompts
          .add({
            name: entries.text('name'),
            prompt: entries.text('prompt'),
            session: entries.optional('session'),
            agent: entries.optional('agent'),
          })
          .then(close)
      }
    >
      <TextField label="Label" name="name" placeholder="Shopping" required />
      <TextField label="What it asks" name="prompt" placeholder="What is on my shopping list?" lines={2} required />
      <Await loaded={useHub(fetchChoices)}>{(choices) => <DestinationFields {...choices} />}</Await>
    </Form>
  );
}
