// Compacting, exporting and importing a session.
import { useState } from 'preact/hooks';
import type { Compaction, ImportReport } from '../../../sdk/index.ts';
import { formatCount, formatNumber } from '../../kit/format.ts';
import { Checkbox, Form, TextField } from '../../kit/forms.tsx';
import { Verbatim } from '../../kit/markdown.tsx';
import { hub } from '../hub-client.ts';
import { hrefTo } from '../route.ts';

export async function downloadSession(id: string): Promise<void> {
  const href = URL.createObjectURL(
    new Blob([JSON.stringify(await hub.sessions.export(id))], { type: 'application/json' }),
  );
  Object.assign(document.createElement('a'), { href, download: `${id}.json` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function Import() {
  const [file, setFile] = useState<File>();
  const [report, setReport] = useState<ImportReport>();
  if (!report) {
    return (
      <Form
        submit="Import it"
        onSubmit={async () =>
          file && setReport((await hub.sessions.import(new Uint8Array(await file.arrayBuffer()))).imported)
        }
      >
        <p>
          An export of a hub, ChatGPT’s <code>conversations.json</code>, or a <code>.jsonl</code> transcript of Claude
          Code. It makes new sessions, and changes none.
        </p>
        <input
          type="file"
          aria-label="File"
          required
          onChange={({ currentTarget }) => setFile(currentTarget.files?.[0])}
        />
      </Form>
    );
  }
  const { sessions, leftOut } = report;
  const blocks = sessions.reduce((sum, session) => sum + session.blocks, 0);
  return (
    <>
      <p class="note" role="status">
        Imported {formatCount(blocks, 'block')} into {formatCount(sessions.length, 'session')}.
      </p>
      {Object.entries(leftOut).map(([what, count]) => (
        <p key={what} class="muted">
          Left out: {what} ({formatNumber(count)})
        </p>
      ))}
      {sessions.length === 1 && (
        <a class="button primary" href={hrefTo('sessions', sessions[0]?.id)}>
          Open it
        </a>
      )}
    </>
  );
}

export function Compact({ id }: { id: string }) {
  const [outcome, setOutcome] = useState<Compaction>();
  if (!outcome) {
    return (
      <Form
        submit="Compact it"
        onSubmit={async (values) => {
          const keep = values.optional('keep');
          setOutcome(
            await hub.sessions.compact(id, {
              keep: keep ? Number(keep) : undefined,
              preserveKeyDecisions: Boolean(values.optional('decisions')),
            }),
          );
        }}
      >
        <p>
          A summary takes the place of the older blocks. They stay searchable and exportable, and deleting the summary
          brings them back.
        </p>
        <TextField
          label="How many of the newest to leave"
          name="keep"
          hint="Empty for 20, or a quarter. Pinned blocks always stay."
        />
        <Checkbox name="decisions" value="yes" defaultChecked>
          Keep decisions word for word
        </Checkbox>
      </Form>
    );
  }
  const { summary, blocksCompacted, tokensBefore, tokensAfter, hint } = outcome;
  if (!summary)
    return (
      <p class="note" role="status">
        There is nothing to compact.
      </p>
    );
  return (
    <>
      <p class="note" role="status">
        Compacted {formatCount(blocksCompacted, 'block')}, from {formatNumber(tokensBefore)} tokens to{' '}
        {formatNumber(tokensAfter)}.
      </p>
      {hint && <p class="note warn">{hint}</p>}
      <Verbatim text={String(summary.content)} />
    </>
  );
}
