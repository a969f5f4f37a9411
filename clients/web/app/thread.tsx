import type { ComponentChildren } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import { textOf } from '../../../protocol/block-text.ts';
import type { Block } from '../../sdk/index.ts';
import { when } from '../kit/format.ts';
import { Await, Empty, Fault } from '../kit/load-states.tsx';
import { usePaged } from '../kit/loading.ts';
import { Markdown, Verbatim } from '../kit/markdown.tsx';
import { type Catalogue, may } from './catalogue.ts';
import type { Companion } from './companion.ts';
import { keep, recall } from './local-storage.ts';
import type { Turn } from './outbox.ts';

const PAGE_BLOCKS = 30;
const ASIDE_CHARS = 300;
const NO_BLOCKS = { data: [], meta: { hasMore: false } };

interface ThreadProps {
  companion: Companion;
  session: string;
  catalogue: Catalogue;
}

/** The latest of a session's history, and after it what this phone has under way there. */
export function Thread({ companion, session, catalogue: { me, agents } }: ThreadProps) {
  const { hub, live, outbox } = companion;
  const mayRead = may(me, 'read');
  const history = usePaged<Block>(
    live,
    async (cursor) =>
      mayRead
        ? hub.blocks.list(session, { order: 'desc', limit: PAGE_BLOCKS, includeCompacted: true, cursor })
        : NO_BLOCKS,
    { key: `${session} ${mayRead}`, on: [`session:${session}`] },
  );
  const kept = useMemo(() => recall<Block[]>('history')?.filter(({ sessionId }) => sessionId === session), [session]);
  useEffect(() => history.data && keep('history', history.data.slice(0, PAGE_BLOCKS)), [history.data]);
  const blocks = history.data ?? (kept?.length ? kept : undefined);

  const own = outbox.turns.value.filter(({ message }) => message.session === session);
  const stored = new Set(blocks?.map(({ source }) => source?.invocationId));
  const isStored = ({ invocationId }: Turn) => invocationId !== undefined && stored.has(invocationId);
  useEffect(() => {
    for (const turn of own.filter((each) => each.state === 'over' && isStored(each))) {
      if (turn.hint) companion.advice.value = { message: turn.hint };
      outbox.remove(turn.id);
    }
  });

  const scroller = useRef<HTMLDivElement>(null);
  const newest = own.at(-1)?.id;
  useEffect(() => void (newest && scroller.current?.scrollTo({ top: 0 })), [newest]);

  const nameOf = (agent?: string) => agents.find(({ id }) => id === agent)?.name ?? agent;
  const turns = own.filter((turn) => !isStored(turn));
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it.
    <div class="thread" ref={scroller} role="log" aria-label="Conversation" tabIndex={0}>
      <div class="stack">
        {history.more && (
          <button type="button" class="quiet" onClick={history.more}>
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
                  <Entry key={block.id} block={block} ownId={me.id} agent={nameOf(block.source?.agent)} />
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
      <div class="said">{children}</div>
      {caption && <div class="faint caption row">{caption}</div>}
    </div>
  );
}

function Entry({ block, ownId, agent }: { block: Block; ownId: string; agent?: string }) {
  // A summary is for agents. Here, what it stands for is still shown.
  if (block.metadata.compactionLevel > 0) return null;
  if (block.type !== 'conversation')
    return (
      <div class="aside faint">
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
          <Bubble side="agent" caption={`${agent ?? role} · ${when(block.createdAt)}`}>
            <Markdown text={content} />
          </Bubble>
        ),
      )}
    </div>
  );
}

function OpenTurn({ turn, companion, agent }: { turn: Turn; companion: Companion; agent?: string }) {
  const { id, state, message, heard, reply, tool, failure } = turn;
  const words = message.prompt ?? heard;
  const remove = () => companion.outbox.remove(id);
  const isStuck = state === 'waiting' && companion.live.state.value !== 'online';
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
    companion.send({ ...message, prompt: words });
  }

  return (
    <div class="stack tight" aria-busy={state === 'answering'}>
      {(words || !failure) && (
        <Bubble side={isStuck ? 'unsent' : 'own'} caption={isStuck && waiting}>
          {words ? <Verbatim text={words} /> : <span class="working">Listening…</span>}
        </Bubble>
      )}
      {(reply || state === 'answering') && (
        <Bubble side="agent" caption={tool ? `${agent} is using ${tool}` : agent}>
          {reply ? <Markdown text={reply} /> : <span class="working">Thinking…</span>}
        </Bubble>
      )}
      {failure && (
        <Fault error={failure.code === 'cancelled' ? { message: 'Stopped.' } : failure}>
          <div class="row">
            {words && (
              <button type="button" onClick={sendAgain}>
                Send again
              </button>
            )}
            <button type="button" onClick={remove}>
              Dismiss
            </button>
          </div>
        </Fault>
      )}
    </div>
  );
}
