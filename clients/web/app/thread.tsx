import type { ComponentChildren } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import { textOf } from '../../../protocol/block-text.ts';
import type { Block } from '../../sdk/index.ts';
import { formatTime } from '../kit/format.ts';
import { Await, Empty, ErrorNote } from '../kit/load-states.tsx';
import { usePaged } from '../kit/loading.ts';
import { Markdown, Verbatim } from '../kit/markdown.tsx';
import { type Catalogue, hasScope } from './catalogue.ts';
import type { Companion } from './companion.ts';
import { loadStored, saveStored } from './local-storage.ts';
import type { Turn } from './outbox.ts';

const PAGE_BLOCKS = 30;
const ASIDE_CHARS = 300;
const NO_BLOCKS = { data: [], meta: { hasMore: false } };

interface ThreadProps {
  companion: Companion;
  session: string;
  catalogue: Catalogue;
}

/** Shows the latest blocks of a session's history, followed by this phone's turns that are not in the history yet. */
export function Thread({ companion, session, catalogue: { me, agents } }: ThreadProps) {
  const { hub, connection, outbox } = companion;
  const mayRead = hasScope(me, 'read');
  const history = usePaged<Block>(
    connection,
    async (cursor) =>
      mayRead
        ? hub.blocks.list(session, { order: 'desc', limit: PAGE_BLOCKS, includeCompacted: true, cursor })
        : NO_BLOCKS,
    { key: `${session} ${mayRead}`, reloadOn: [`session:${session}`] },
  );
  const cached = useMemo(
    () => loadStored<Block[]>('history')?.filter(({ sessionId }) => sessionId === session),
    [session],
  );
  useEffect(() => history.data && saveStored('history', history.data.slice(0, PAGE_BLOCKS)), [history.data]);
  const blocks = history.data ?? (cached?.length ? cached : undefined);

  const sessionTurns = outbox.turns.value.filter(({ message }) => message.session === session);
  const stored = new Set(blocks?.map(({ source }) => source?.invocationId));
  const isStored = ({ invocationId }: Turn) => invocationId !== undefined && stored.has(invocationId);
  useEffect(() => {
    for (const turn of sessionTurns.filter((each) => each.state === 'ended' && isStored(each))) {
      if (turn.hint) companion.warning.value = { message: turn.hint };
      outbox.remove(turn.id);
    }
  });

  const scroller = useRef<HTMLDivElement>(null);
  const newest = sessionTurns.at(-1)?.id;
  useEffect(() => void (newest && scroller.current?.scrollTo({ top: 0 })), [newest]);

  const nameOf = (agent?: string) => agents.find(({ id }) => id === agent)?.name ?? agent;
  const turns = sessionTurns.filter((turn) => !isStored(turn));
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it.
    <div class="thread" ref={scroller} role="log" aria-label="Conversation" tabIndex={0}>
      <div class="stack">
        {history.loadMore && (
          <button type="button" class="quiet" onClick={history.loadMore}>
            Show earlier
          </button>
        )}
        <Await loaded={{ ...history, data: blocks }}>
          {(all) =>
            all.length + turns.length === 0 ? (
              <Empty title="Nothing here yet">Type, or hold the microphone and speak. Try “What can you do?”</Empty>
            ) : (
              all
                .toReversed()
                .map((block) => (
                  <HistoryBlock key={block.id} block={block} ownId={me.id} agent={nameOf(block.source?.agent)} />
                ))
            )
          }
        </Await>
        {turns.map((turn) => (
          <OpenTurn key={turn.id} turn={turn} companion={companion} agent={nameOf(turn.agent)} />
        ))}
      </div>
    </div>
  );
}

function Bubble({
  side,
  caption,
  children,
}: {
  side: 'own' | 'unsent' | 'other' | 'agent';
  caption?: ComponentChildren;
  children: ComponentChildren;
}) {
  return (
    <div class={`bubble ${side}`}>
      <div class="bubble-body">{children}</div>
      {caption && <div class="muted caption row">{caption}</div>}
    </div>
  );
}

function HistoryBlock({ block, ownId, agent }: { block: Block; ownId: string; agent?: string }) {
  // Summaries are for agents. The thread shows the original blocks instead.
  if (block.metadata.compactionLevel > 0) return null;
  if (block.type !== 'conversation')
    return (
      <div class="aside muted">
        <Verbatim text={textOf(block)} foldAt={ASIDE_CHARS} />
      </div>
    );
  const { caller, callerName } = block.source ?? {};
  return (
    <div class="stack tight">
      {block.content.map(({ role, content }) =>
        role === 'user' ? (
          <Bubble side={caller === ownId ? 'own' : 'other'} caption={caller !== ownId && callerName}>
            <Verbatim text={content} />
          </Bubble>
        ) : (
          <Bubble side="agent" caption={`${agent ?? role} · ${formatTime(block.createdAt)}`}>
            <Markdown text={content} />
          </Bubble>
        ),
      )}
    </div>
  );
}

function OpenTurn({ turn, companion, agent }: { turn: Turn; companion: Companion; agent?: string }) {
  const { id, state, message, transcript, reply, tool, failure } = turn;
  const promptText = message.prompt ?? transcript;
  const remove = () => companion.outbox.remove(id);
  const isStuck = state === 'waiting' && companion.connection.state.value !== 'online';
  const waiting = (
    <>
      Waiting to be sent{' '}
      <button type="button" class="quiet" onClick={remove}>
        Take back
      </button>
    </>
  );

  function sendAgain(): void {
    remove();
    companion.send({ ...message, prompt: promptText });
  }

  return (
    <div class="stack tight" aria-busy={state === 'answering'}>
      {(promptText || !failure) && (
        <Bubble side={isStuck ? 'unsent' : 'own'} caption={isStuck && waiting}>
          {promptText ? <Verbatim text={promptText} /> : <span class="pending-text">Listening…</span>}
        </Bubble>
      )}
      {(reply || state === 'answering') && (
        <Bubble side="agent" caption={tool ? `${agent} is using ${tool}` : agent}>
          {reply ? <Markdown text={reply} /> : <span class="pending-text">Thinking…</span>}
        </Bubble>
      )}
      {failure && (
        <ErrorNote error={failure.code === 'cancelled' ? { message: 'Stopped.' } : failure}>
          <div class="row">
            {promptText && (
              <button type="button" onClick={sendAgain}>
                Send again
              </button>
            )}
            <button type="button" onClick={remove}>
              Dismiss
            </button>
          </div>
        </ErrorNote>
      )}
    </div>
  );
}
