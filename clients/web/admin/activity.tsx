import type { InvocationRecord, Stage } from '../../sdk/index.ts';
import { formatDuration, formatNumber, formatTime } from '../kit/format.ts';
import { Await, Empty, ErrorNote } from '../kit/load-states.tsx';
import { Markdown, Verbatim } from '../kit/markdown.tsx';
import { hub, useHub, useList } from './hub-client.ts';
import { ActionButton, Badge, Definitions, DetailLine, Row, Rows, Screen, Section, type Tone } from './layout.tsx';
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

const totalMs = (stages: Stage[]) => Math.max(...stages.map(({ startMs, ms }) => startMs + ms));
const Status = ({ invocation: { status, error } }: { invocation: Pick<InvocationRecord, 'status' | 'error'> }) => (
  <Badge tone={TONES[status]}>{error?.code ?? status}</Badge>
);

export const Activity = ({ id }: { id?: string }) => (id ? <Invocation id={id} /> : <Invocations />);

function Invocations() {
  const invocations = useList((cursor) => hub.invocations.list({ limit: 30, cursor }), { reloadOn: ['invocations'] });
  return (
    <Screen title="Activity" about="Every invocation that the hub still remembers, as it happens.">
      <Rows
        list={invocations}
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
            badges={<Status invocation={each} />}
          >
            <p class="excerpt" dir="auto">
              {each.error?.message ?? each.output}
            </p>
            <DetailLine
              items={[
                formatTime(each.createdAt),
                each.endedAt && each.stages && formatDuration(totalMs(each.stages)),
                each.session,
              ]}
            />
          </Row>
        )}
      </Rows>
    </Screen>
  );
}

/** An invocation record has no prompt, so the prompt is read from the session's block, if the exchange was stored. */
async function fetchInvocation(id: string) {
  const invocation = await hub.invocations.get(id);
  const [first] = invocation.blocksCreated ?? [];
  const block = first ? await hub.blocks.get(first).catch(() => undefined) : undefined;
  return { ...invocation, prompt: block?.type === 'conversation' ? block.content[0]?.content : invocation.transcript };
}

function Invocation({ id }: { id: string }) {
  const loaded = useHub(() => fetchInvocation(id), { reloadOn: ['invocations'] });
  const cancel = loaded.data?.status === 'running' && (
    <ActionButton label="Cancel it" class="danger" onAction={() => hub.invocations.cancel(id)} />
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
            {error && <ErrorNote error={error} />}
            <div class="card">
              <Definitions
                terms={{
                  Status: <Status invocation={{ status, error }} />,
                  From: callerName ?? caller,
                  'Handed on by': parent && <a href={hrefTo('activity', parent)}>{parent}</a>,
                  When: formatTime(createdAt),
                  Agent: agent,
                  Session: session && <a href={hrefTo('sessions', session)}>{session}</a>,
                  Tokens: usage && `${formatNumber(usage.inputTokens)} in, ${formatNumber(usage.outputTokens)} out`,
                  Prompt: prompt && <Verbatim text={prompt} />,
                  Reply: output && <Markdown text={output} />,
                }}
              />
            </div>
            <Section title={stages ? `Stages: ${formatDuration(totalMs(stages))}` : 'Stages'}>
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
  const percent = (ms: number) => `${(100 * ms) / (totalMs(stages) || 1)}%`;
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
          <span class="muted">{formatDuration(ms)}</span>
        </li>
      ))}
    </ol>
  );
}
