import type { Button, SavedPrompt } from '../../../sdk/index.ts';
import { Form, TextField } from '../../kit/forms.tsx';
import { Await, Empty } from '../../kit/load-states.tsx';
import { hub, useHub } from '../hub-client.ts';
import { ConfirmButton, DetailLine, DialogButton, Row, Rows, Screen, Section } from '../layout.tsx';
import { fetchChoices } from './grant.tsx';
import { DestinationFields, NewButton } from './new-button.tsx';

export function Buttons() {
  const buttons = useHub(() => hub.buttons.list(), { reloadOn: ['buttons', 'devices'] });
  const prompts = useHub(() => hub.prompts.list(), { reloadOn: ['prompts'] });
  const logins = [...new Set(buttons.data?.map(({ username }) => username))];
  return (
    <Screen title="Buttons">
      <Section
        title="Stock buttons"
        actions={
          <DialogButton label="Add a button" class="primary">
            {() => <NewButton logins={logins} />}
          </DialogButton>
        }
      >
        <Rows
          list={buttons}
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
        actions={<DialogButton label="Save a prompt">{(close) => <NewPrompt close={close} />}</DialogButton>}
      >
        <Rows
          list={prompts}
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
    <ConfirmButton label="Remove" subject={name} onAction={() => hub.buttons.remove(id)}>
      Its login goes too, unless another button has that.
    </ConfirmButton>
  );
  return (
    <Row title={name} actions={remove}>
      <p>{prompt ? `Asks “${prompt}”` : `Answers “${answer}”`}</p>
      <DetailLine items={[topic, action, prompt && `${agent} in ${session}`, `login ${username}`]} />
    </Row>
  );
}

function PromptRow({ saved: { id, name, prompt, agent, session } }: { saved: SavedPrompt }) {
  return (
    <Row
      title={name}
      actions={
        <ConfirmButton label="Remove" subject={name} onAction={() => hub.prompts.remove(id)}>
          It leaves every phone.
        </ConfirmButton>
      }
    >
      <DetailLine items={[`“${prompt}”`, agent, session]} />
    </Row>
  );
}

function NewPrompt({ close }: { close(): void }) {
  return (
    <Form
      submit="Save"
      onSubmit={(values) =>
        hub.prompts
          .add({
            name: values.text('name'),
            prompt: values.text('prompt'),
            session: values.optional('session'),
            agent: values.optional('agent'),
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
