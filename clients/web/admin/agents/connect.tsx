import { useState } from 'preact/hooks';
import { ASSISTANT } from '../../../../protocol/constants.ts';
import { AIPError, type NewAgent } from '../../../sdk/index.ts';
import { Checkbox, type Choice, Form, type FormValues, SelectField, TextField } from '../../kit/forms.tsx';
import { hub } from '../hub-client.ts';
import { DialogButton } from '../layout.tsx';
import { hrefTo } from '../route.ts';

type Service = Choice & {
  type: 'openai' | 'anthropic' | 'home-assistant' | 'aip' | 'anip' | 'ainp' | 'aop';
  url: string;
  model?: string;
  apiKeyEnv?: string;
};

const SERVICES: [Service, ...Service[]] = [
  { id: 'ollama', name: 'Ollama', type: 'openai', url: 'http://127.0.0.1:11434/v1', model: 'llama3.2' },
  {
    id: 'openai',
    name: 'OpenAI',
    type: 'openai',
    url: 'https://api.openai.com/v1',
    model: '',
    apiKeyEnv: 'OPENAI_API_KEY',
  },
  { id: 'claude', name: 'Anthropic', type: 'anthropic', url: '', model: '', apiKeyEnv: 'ANTHROPIC_API_KEY' },
  { id: 'model', name: 'Another with OpenAI’s API', type: 'openai', url: '', model: '' },
  {
    id: 'home',
    name: 'Home Assistant',
    type: 'home-assistant',
    url: 'http://homeassistant.local:8123',
    apiKeyEnv: 'HASS_TOKEN',
  },
  { id: 'remote', name: 'An AIP agent', type: 'aip', url: '' },
  { id: 'service', name: 'An ANIP service', type: 'anip', url: '', apiKeyEnv: 'ANIP_API_KEY' },
  { id: 'ainp', name: 'An AINP service', type: 'ainp', url: '' },
  { id: 'reviewer', name: 'An AOP agent', type: 'aop', url: '' },
];

export const ConnectAgent = () => (
  <DialogButton label="Connect an agent" class="primary">
    {(close) => <ConnectAgentForm close={close} />}
  </DialogButton>
);

function parseAgent({ type }: Service, values: FormValues): NewAgent {
  const shared = { id: values.text('id'), url: values.text('url'), apiKeyEnv: values.optional('apiKeyEnv') };
  if (type !== 'openai' && type !== 'anthropic') return { ...shared, type };
  const tools = values.optional('tools') ? [ASSISTANT] : undefined;
  // A model without tools has no side effects, so the hub may safely run it again after a crash.
  const model = {
    model: values.text('model'),
    system: values.optional('system'),
    tools,
    sideEffect: tools ? undefined : ('read' as const),
  };
  return type === 'openai' ? { ...shared, ...model, type } : { ...shared, ...model, type, url: values.optional('url') };
}

function ConnectAgentForm({ close }: { close(): void }) {
  const [service, setService] = useState(SERVICES[0]);
  const [connected, setConnected] = useState<string>();

  async function connect(values: FormValues): Promise<void> {
    const agent = parseAgent(service, values);
    if ((await hub.agents.list()).data.some(({ id }) => id === agent.id)) {
      throw new AIPError('conflict', `There is already an agent ${agent.id}. Choose another id, or remove that one.`);
    }
    setConnected((await hub.agents.add(agent)).id);
  }

  if (connected) {
    return (
      <>
        <p role="status">
          <strong>{connected}</strong> is added. Devices that may use any agent have it now; edit the others to grant
          it.
        </p>
        <a class="button primary" href={hrefTo('try', connected)} onClick={close}>
          Try it
        </a>
      </>
    );
  }
  return (
    <Form submit="Connect" onSubmit={connect}>
      <SelectField
        label="Service"
        choices={SERVICES}
        onChoice={(id) => setService(SERVICES.find((each) => each.id === id) ?? service)}
      />
      <div class="stack" key={service.id}>
        <div class="field-pair">
          <TextField label="Id" name="id" initial={service.id} required />
          {service.model !== undefined && <TextField label="Model" name="model" initial={service.model} required />}
        </div>
        <TextField
          label="Address"
          name="url"
          initial={service.url}
          required={service.type !== 'anthropic'}
          hint={service.type === 'anthropic' ? 'Empty for Anthropic’s own.' : 'As the hub reaches it.'}
        />
        <TextField
          label="Variable that holds its key"
          name="apiKeyEnv"
          initial={service.apiKeyEnv}
          hint="The hub stores no keys. Start it with this variable set."
        />
        {service.model !== undefined && (
          <>
            <TextField label="Instructions" name="system" initial="Answer in one or two plain sentences." lines={2} />
            <Checkbox name="tools" value="yes">
              Let it use the lists, notes and timers
            </Checkbox>
          </>
        )}
      </div>
      <p class="muted">
        For a coding agent on another computer, run <code>aip agent run --id desk -- COMMAND</code> there.
      </p>
    </Form>
  );
}
