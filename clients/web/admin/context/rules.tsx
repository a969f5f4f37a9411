import { useState } from 'preact/hooks';
import { AIPError, type ContextRules, type IndexStatus } from '../../../sdk/index.ts';
import { formatNumber } from '../../kit/format.ts';
import { Checkbox, Form, type FormValues, SelectField, TextField } from '../../kit/forms.tsx';
import { Await, ErrorNote } from '../../kit/load-states.tsx';
import { hub, useHub } from '../hub-client.ts';
import { ConfirmButton, Screen, Section } from '../layout.tsx';

const KINDS: [ContextRules['tagKinds'][number], string][] = [
  ['topics', 'Topics'],
  ['decisions', 'Decisions'],
  ['technologies', 'Technologies'],
  ['entities', 'Files, functions and routes'],
  ['preferences', 'Preferences, which are then learned too'],
];

async function fetchRules() {
  const [rules, agents] = await Promise.all([hub.rules.get(), hub.agents.list()]);
  return { ...rules, models: agents.data.filter(({ type }) => type === 'openai' || type === 'anthropic') };
}

function parseTagRules(text: string): ContextRules['tagRules'] {
  return text.split('\n').flatMap((line, index) => {
    const [, tag, words] = /^\s*(.+?)\s*(?::\s|=)\s*(\S.*)/.exec(line) ?? /^\s*(.+?)\s*:(\S.*)/.exec(line) ?? [];
    if (tag && words)
      return {
        tag,
        words: words
          .split(',')
          .map((word) => word.trim())
          .filter(Boolean),
      };
    if (line.trim() === '') return [];
    throw new AIPError('bad_request', `Line ${index + 1} must be a tag, a colon, and words with commas between.`);
  });
}

export function Rules() {
  const [isSaved, setSaved] = useState(false);
  async function save(values: FormValues): Promise<void> {
    setSaved(false);
    const tagKinds = KINDS.flatMap(([kind]) => (values.all('kinds').includes(kind) ? kind : []));
    const compactAt = Number(values.text('compactAt').replace(/[\s,]/g, ''));
    await hub.rules.update({
      tagKinds,
      tagRules: parseTagRules(values.text('rules')),
      compactAt,
      summariser: values.text('summariser'),
    });
    setSaved(true);
  }
  return (
    <Screen title="Rules and indexes" about="What the hub does with each block, behind the reply.">
      <Section title="Indexes">
        <Await loaded={useHub(() => hub.index.status(), { reloadOn: ['context'] })}>
          {(status) => <Indexes {...status} />}
        </Await>
      </Section>
      <Section title="Rules">
        <Await loaded={useHub(fetchRules, { loadOnce: true })}>
          {({ tagKinds, tagRules, compactAt, summariser, models }) => (
            <div class="card">
              <Form submit="Save" onSubmit={save}>
                <fieldset>
                  <legend>Tag by itself</legend>
                  {KINDS.map(([kind, label]) => (
                    <Checkbox key={kind} name="kinds" value={kind} defaultChecked={tagKinds.includes(kind)}>
                      {label}
                    </Checkbox>
                  ))}
                </fieldset>
                <TextField
                  label="Your own tags"
                  name="rules"
                  lines={4}
                  initial={tagRules.map(({ tag, words }) => `${tag}: ${words.join(', ')}`).join('\n')}
                  placeholder="garden: tomato, compost, raised bed"
                  hint="One on each line. A change is applied to old blocks too."
                />
                <div class="field-pair">
                  <TextField
                    label="Compact a session at"
                    name="compactAt"
                    initial={compactAt ? String(compactAt) : ''}
                    hint="Tokens. Empty for only on request."
                  />
                  <SelectField
                    label="Summaries are written by"
                    name="summariser"
                    initial={summariser}
                    choices={[{ id: '', name: 'No model: extracts' }, ...models]}
                  />
                </div>
                <p role="status">{isSaved && 'Saved.'}</p>
              </Form>
            </div>
          )}
        </Await>
      </Section>
    </Screen>
  );
}

function Indexes({ blocks, unindexed, untagged, passages, embedder }: IndexStatus) {
  return (
    <div class="card stack">
      <Progress label="Blocks that can be found by their words" done={blocks - unindexed} total={blocks} />
      {untagged > 0 && <Progress label="Blocks tagged by the new rules" done={blocks - untagged} total={blocks} />}
      {embedder ? (
        <>
          <Progress
            label={`Passages that can be found by meaning, with ${embedder.model}`}
            done={embedder.embedded}
            total={passages}
          />
          {embedder.fault && <ErrorNote error={{ message: embedder.fault }} />}
          <div>
            <ConfirmButton label="Rebuild" subject="the vectors" onAction={() => hub.index.rebuild()}>
              Every passage goes to the embedder again. Meanwhile it is found by its words.
            </ConfirmButton>
          </div>
        </>
      ) : (
        <p class="muted">
          To find by meaning too, run <code>aip setup search</code>, or set <code>search.url</code>.
        </p>
      )}
    </div>
  );
}

function Progress({ label, done, total }: { label: string; done: number; total: number }) {
  return (
    <label class="stack tight">
      <span>
        {label}: {formatNumber(done)} of {formatNumber(total)}
      </span>
      <progress value={total ? done : 1} max={total || 1} />
    </label>
  );
}
