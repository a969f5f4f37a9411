import { useEffect, useState } from 'preact/hooks';
import { collect } from '../../../../protocol/collect.ts';
import { PERSONAL_KINDS } from '../../../../protocol/constants.ts';
import type { BrokerLogin } from '../../../../protocol/records/buttons.ts';
import type { Button, NetworkRecord } from '../../../sdk/index.ts';
import { type Choice, Form, type FormValues, SelectField, TextField } from '../../kit/forms.tsx';
import { Await } from '../../kit/load-states.tsx';
import { hub, useHub } from '../hub-client.ts';
import { Definitions } from '../layout.tsx';
import { fetchChoices, HUB_DEFAULT } from './grant.tsx';

const PRESS_MODES = [
  { id: 'prompt', name: 'Asks an agent' },
  { id: 'answer', name: 'Answers the open question' },
];

async function fetchFormOptions() {
  const [choices, devices, network] = await Promise.all([
    fetchChoices(),
    collect(hub.devices.list({ limit: 1000 })),
    hub.network(),
  ]);
  return {
    ...choices,
    network,
    replyDevices: devices.filter(({ kind, status }) => status === 'active' && PERSONAL_KINDS.includes(kind)),
  };
}

export function DestinationFields({
  sessions,
  agents,
  agent,
}: Record<'sessions' | 'agents', Choice[]> & { agent?: string }) {
  return (
    <div class="field-pair">
      <SelectField label="Agent" name="agent" choices={[HUB_DEFAULT, ...agents]} initial={agent} />
      <SelectField label="Session" name="session" choices={[HUB_DEFAULT, ...sessions]} />
    </div>
  );
}

export function NewButton({ logins }: { logins: string[] }) {
  const formOptions = useHub(fetchFormOptions);
  const [mode, setMode] = useState('prompt');
  const [step, setStep] = useState<{ login?: BrokerLogin; added?: Button }>();
  const [closing] = useState(() => new AbortController());
  useEffect(() => () => closing.abort(), []);

  async function learnFromPress(existingUsername?: string) {
    const login = existingUsername ? undefined : await hub.buttons.createLogin();
    setStep({ login });
    while (!closing.signal.aborted) {
      const press = await hub.buttons.learn({ username: existingUsername });
      if (press && !closing.signal.aborted)
        return { ...press, username: press.username ?? existingUsername ?? login?.username };
    }
    return undefined;
  }

  async function add(values: FormValues): Promise<void> {
    const [topic, username, replyTo] = ['topic', 'username', 'replyTo'].map((name) => values.optional(name));
    const [session, agent, prompt, answer, action] = ['session', 'agent', 'prompt', 'answer', 'action'].map((name) =>
      values.optional(name),
    );
    try {
      const source = topic ? { topic, action, username } : await learnFromPress(username);
      if (!source) return;
      const { password, ...added } = await hub.buttons.add({
        name: values.text('name'),
        session,
        agent,
        prompt,
        answer,
        replyTo: replyTo ? [replyTo] : undefined,
        ...source,
      });
      setStep({ added, login: password ? { username: added.username, password } : undefined });
    } catch (error) {
      setStep(undefined);
      throw error;
    }
  }

  return (
    <Await loaded={formOptions}>
      {({ network, replyDevices, ...choices }) => (
        <>
          {step && <Progress {...step} network={network} />}
          <div hidden={Boolean(step)}>
            <Form submit="Add it" onSubmit={add}>
              <TextField label="Name" name="name" required />
              <SelectField label="A press" choices={PRESS_MODES} onChoice={setMode} />
              {mode === 'prompt' ? (
                <>
                  <TextField
                    key="prompt"
                    label="What it asks"
                    name="prompt"
                    placeholder="Add milk to my shopping list"
                    required
                  />
                  <DestinationFields {...choices} />
                </>
              ) : (
                <TextField key="answer" label="With the option" name="answer" initial="yes" required />
              )}
              <SelectField
                label={mode === 'prompt' ? 'Its replies go to' : 'It answers for'}
                name="replyTo"
                choices={[{ id: '', name: 'No device' }, ...replyDevices]}
              />
              <div class="field-pair">
                <TextField label="Topic" name="topic" hint="Leave it empty to learn it from a press." />
                <TextField label="Action" name="action" hint="With a topic: single, double, or empty for any." />
              </div>
              {logins.length > 0 && (
                <SelectField
                  label="Login"
                  name="username"
                  choices={[{ id: '', name: 'A new one' }, ...logins.map((id) => ({ id, name: id }))]}
                />
              )}
            </Form>
          </div>
        </>
      )}
    </Await>
  );
}

function Progress({
  login,
  added,
  network: { lan, addresses, broker },
}: {
  login?: BrokerLogin;
  added?: Button;
  network: NetworkRecord;
}) {
  const [, host, port] = /\/\/(.*):(\d+)/.exec(addresses[0]?.mqtt ?? '') ?? [];
  return (
    <>
      <p class="note" role="status">
        {added ? `Added: ${added.action ?? 'any press'} on ${added.topic}.` : <strong>Press it now.</strong>}
      </p>
      {broker && <p>The hub listens on your broker, {broker.url}.</p>}
      {login && (
        <>
          <p>{broker ? 'Or point' : 'Point'} the device’s MQTT settings at the hub. The password is not shown again.</p>
          <Definitions
            terms={{
              Host: host,
              Port: port,
              User: <code>{login.username}</code>,
              Password: <code>{login.password}</code>,
            }}
          />
          {!lan && (
            <p class="note warn">
              To let a real device in, start the hub with <code>--lan</code>.
            </p>
          )}
        </>
      )}
    </>
  );
}
