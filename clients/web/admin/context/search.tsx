import { useState } from 'preact/hooks';
import type { SearchHit } from '../../../sdk/index.ts';
import { counted, when } from '../../kit/format.ts';
import { Entries, Options } from '../../kit/forms.tsx';
import { Await, Empty } from '../../kit/load-states.tsx';
import { hub, useHub } from '../hub-client.ts';
import { fetchChoices } from '../invokers/grant.tsx';
import { Badge, Facts, Opener, Row, Rows, Screen } from '../layout.tsx';
import { hrefTo } from '../route.ts';
import { WholeBlock } from './block.tsx';

const SHOWN = 30;

type Asked = { query: string; sessions: string[]; tags: string[] };

export function Search() {
  const [asked, setAsked] = useState<Asked>();
  const sessions = useHub(fetchChoices).data?.sessions ?? [];
  const tags = useHub(() => hub.tags.list()).data ?? [];
  function onSubmit(event: Event & { currentTarget: HTMLFormElement }): void {
    event.preventDefault();
    const entries = new Entries(event.currentTarget);
    setAsked({ query: entries.text('query'), sessions: entries.all('session'), tags: entries.all('tag') });
  }
  return (
    <Screen title="Search" about="Ask as you would a person. What is in “quotes” must be there as it stands.">
      <search>
        <form class="row searching" onSubmit={onSubmit}>
          <input
            name="query"
            type="search"
            aria-label="Query"
            placeholder="What did we decide about the database?"
            required
          />
          <select name="session" aria-label="Session">
            <Options choices={[{ id: '', name: 'Every session' }, ...sessions]} />
          </select>
          <select name="tag" aria-label="Tag">
            <Options choices={[{ id: '', name: 'Any tag' }, ...tags.map(({ tag }) => ({ id: tag, name: tag }))]} />
          </select>
          <button type="submit" class="primary">
            Search
          </button>
        </form>
      </search>
      {asked && <Results asked={asked} />}
    </Screen>
  );
}

function Results({ asked }: { asked: Asked }) {
  const found = useHub(() => hub.search({ ...asked, limit: SHOWN }), { key: JSON.stringify(asked) });
  return (
    <Await loaded={found}>
      {({ totalMatches, searchTime, mode, hint }) => (
        <>
          <p class="faint" role="status">
            {counted(totalMatches, 'block')} in {searchTime} ms, by {mode === 'hybrid' ? 'words and meaning' : 'words'}.{' '}
            {hint}
          </p>
          <Rows of={{ ...found, error: undefined }} empty={<Empty title="Nothing was found" />}>
            {(hit) => <Hit key={hit.blockId} hit={hit} />}
          </Rows>
        </>
      )}
    </Await>
  );
}

function Hit({
  hit: { blockId, sessionId, sessionName, type, score, snippet, highlights, tags, createdAt },
}: {
  hit: SearchHit;
}) {
  const marked = highlights.flatMap(([from, to], index) => [
    snippet.slice(highlights[index - 1]?.[1], from),
    <mark>{snippet.slice(from, to)}</mark>,
  ]);
  return (
    <Row
      title={<a href={hrefTo('sessions', sessionId)}>{sessionName}</a>}
      badges={tags.map((tag) => <Badge key={tag}>{tag}</Badge>)}
      actions={
        <Opener label="Read" title="The whole block">
          {() => <WholeBlock id={blockId} />}
        </Opener>
      }
    >
      <p dir="auto">
        {marked}
        {snippet.slice(highlights.at(-1)?.[1])}
      </p>
      <Facts of={[type, when(createdAt), `score ${score.toFixed(2)}`]} />
    </Row>
  );
}
