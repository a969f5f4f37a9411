import { useState } from 'preact/hooks';
import { ASSISTANT } from '../../../../protocol/constants.ts';
import { AIPError, type NewAgent } from '../../../sdk/index.ts';
import { Check, type Choice, type Entries, Form, SelectField, TextField } from '../../kit/forms.tsx';
import { hub } from '../hub-client.ts';
import { Opener } from '../layout.tsx';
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
  <Opener label="Connect an agent" class="primary">
    {(close) => <Connection close={close} />}
  </Opener>
);

function agentFrom({ type }: Service, entries: Entries): NewAgent {
  const shared = { id: entries.text('id'), url: entries.text('url'), apiKeyEnv: entries.optional('apiKeyEnv') };
  if (type !== 'openai' && type !== 'anthropic') return { ...shared, type };
  const tools = entries.optional('tools') ? [ASSISTANT] : undefined;
  // With no tools a model can do nothing to the world, so it may be asked again after a crash.
  const model = {
    model: entries.text('model'),
    system: entries.optional('system'),
    tools,
    sideEffect: tools ? undefined : ('read' as const),
  };
  return type === 'openai'
    ? { ...shared, ...model, type }
    : { ...shared, ...model, type, url: entries.optional('url') };
}

function Connection({ close }: { close(): void }) {
  const [service, setService] = useState(SERVICES[0]);
  const [connected, setConnected] = useState<string>();

  async function connect(entries: Entries): Promise<void> {
    const agent = agentFrom(service, entries);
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
        <div class="pair">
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
            <Check name="tools" value="yes">
              Let it use the lists, notes and timers
            </Check>
          </>
        )}
      </div>
      <p class="faint">
        For a coding agent on another computer, run <code>aip agent run --id desk -- COMMAND</code> there.
      </p>
    </Form>
  );
}
