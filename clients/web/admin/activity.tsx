import type { InvocationRecord, Stage } from '../../sdk/index.ts';
import { duration, figure, when } from '../kit/format.ts';
import { Await, Empty, Fault } from '../kit/load-states.tsx';
import { Markdown, Verbatim } from '../kit/markdown.tsx';
import { hub, useHub, useList } from './hub-client.ts';
import { Action, Badge, Definitions, Facts, Row, Rows, Screen, Section, type Tone } from './layout.tsx';
import { hrefTo } from './route.ts';

const TONES: Record<InvocationRecord['status'], Tone> = { running: 'warn', completed: 'good', failed: 'bad' };
const STAGES: Record<Stage['name'], string> = {
  speech: 'The person speaks',
  recognition: 'Recognition',
  storing: 'Storing the request',
  waiting: 'Waiting its turn',
  context: 'Choosing context',
  agent: 'The agent works',
  answer: 'The agent writes',
  tool: 'Tool',
  question: 'Asking a person',
  saving: 'Storing the reply',
};

const lengthOf = (stages: Stage[]) => Math.max(...stages.map(({ startMs, ms }) => startMs + ms));
const Status = ({ of: { status, error } }: { of: Pick<InvocationRecord, 'status' | 'error'> }) => (
  <Badge tone={TONES[status]}>{error?.code ?? status}</Badge>
);

export const Activity = ({ id }: { id?: string }) => (id ? <Invocation id={id} /> : <Invocations />);

function Invocations() {
  const invocations = useList((cursor) => hub.invocations.list({ limit: 30, cursor }), { on: ['invocations'] });
  return (
    <Screen title="Activity" about="Every invocation that the hub still remembers, as it happens.">
      <Rows
        of={invocations}
        empty={
          <Empty title="Nothing has been asked yet">
            Press the <a href={hrefTo('try')}>virtual button</a> to see one here.
          </Empty>
        }
      >
        {(each) => (
          <Row
            key={each.id}
            title={
              <a href={hrefTo('activity', each.id)}>
                <bdi>{each.callerName ?? each.caller}</bdi> → {each.agent}
              </a>
            }
            badges={<Status of={each} />}
          >
            <p class="excerpt" dir="auto">
              {each.error?.message ?? each.output}
            </p>
            <Facts
              of={[when(each.createdAt), each.endedAt && each.stages && duration(lengthOf(each.stages)), each.session]}
            />
          </Row>
        )}
      </Rows>
    </Screen>
  );
}

/** An invocation does not keep its prompt. The session does, if the exchange was stored. */
async function fetchInvocation(id: string) {
  const invocation = await hub.invocations.get(id);
  const [first] = invocation.blocksCreated ?? [];
  const block = first ? await hub.blocks.get(first).catch(() => undefined) : undefined;
  return { ...invocation, prompt: block?.type === 'conversation' ? block.content[0]?.content : invocation.transcript };
}

function Invocation({ id }: { id: string }) {
  const loaded = useHub(() => fetchInvocation(id), { on: ['invocations'] });
  const cancel = loaded.data?.status === 'running' && (
    <Action label="Cancel it" class="danger" act={() => hub.invocations.cancel(id)} />
  );
  return (
    <Screen
      title="Invocation"
      about={
        <>
          <a href={hrefTo('activity')}>Activity</a> › {id}
        </>
      }
      actions={cancel}
    >
      <Await loaded={loaded}>
        {({ prompt, output, error, stages, status, caller, callerName, parent, agent, session, usage, createdAt }) => (
          <>
            {error && <Fault error={error} />}
            <div class="card">
              <Definitions
                of={{
                  Status: <Status of={{ status, error }} />,
                  From: callerName ?? caller,
                  'Handed on by': parent && <a href={hrefTo('activity', parent)}>{parent}</a>,
                  When: when(createdAt),
                  Agent: agent,
                  Session: session && <a href={hrefTo('sessions', session)}>{session}</a>,
                  Tokens: usage && `${figure(usage.inputTokens)} in, ${figure(usage.outputTokens)} out`,
                  Prompt: prompt && <Verbatim text={prompt} />,
                  Reply: output && <Markdown text={output} />,
                }}
              />
            </div>
            <Section title={stages ? `Stages: ${duration(lengthOf(stages))}` : 'Stages'}>
              {stages ? (
                <Waterfall stages={stages} />
              ) : (
                <div class="card">
                  <Empty title="Its stages were not recorded" />
                </div>
              )}
            </Section>
          </>
        )}
      </Await>
    </Screen>
  );
}

function Waterfall({ stages }: { stages: Stage[] }) {
  const percent = (ms: number) => `${(100 * ms) / (lengthOf(stages) || 1)}%`;
  return (
    <ol class="card waterfall">
      {stages.map(({ name, label, startMs, ms }) => (
        <li data-stage={name}>
          <span>
            {STAGES[name]} {label && <code>{label}</code>}
          </span>
          <span class="track">
            <span class="meter" style={{ left: percent(startMs), width: percent(ms) }} />
          </span>
          <span class="faint">{duration(ms)}</span>
        </li>
      ))}
    </ol>
  );
}
