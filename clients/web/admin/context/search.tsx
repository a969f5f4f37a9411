import { useState } from 'preact/hooks';
import type { SearchHit } from '../../../sdk/index.ts';
import { formatCount, formatTime } from '../../kit/format.ts';
import { FormValues, Options } from '../../kit/forms.tsx';
import { Await, Empty } from '../../kit/load-states.tsx';
import { hub, useHub } from '../hub-client.ts';
import { fetchChoices } from '../invokers/grant.tsx';
import { Badge, DetailLine, DialogButton, Row, Rows, Screen } from '../layout.tsx';
import { hrefTo } from '../route.ts';
import { WholeBlock } from './block.tsx';

const MAX_RESULTS = 30;

type SearchFields = { query: string; sessions: string[]; tags: string[] };

export function Search() {
  const [request, setRequest] = useState<SearchFields>();
  const sessions = useHub(fetchChoices).data?.sessions ?? [];
  const tags = useHub(() => hub.tags.list()).data ?? [];
  function onSubmit(event: Event & { currentTarget: HTMLFormElement }): void {
    event.preventDefault();
    const values = new FormValues(event.currentTarget);
    setRequest({ query: values.text('query'), sessions: values.all('session'), tags: values.all('tag') });
  }
  return (
    <Screen title="Search" about="Ask as you would a person. What is in “quotes” must be there as it stands.">
      <search>
        <form class="row search-form" onSubmit={onSubmit}>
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
      {request && <Results request={request} />}
    </Screen>
  );
}

function Results({ request }: { request: SearchFields }) {
  const found = useHub(() => hub.search({ ...request, limit: MAX_RESULTS }), { key: JSON.stringify(request) });
  return (
    <Await loaded={found}>
      {({ totalMatches, searchTime, mode, hint }) => (
        <>
          <p class="muted" role="status">
            {formatCount(totalMatches, 'block')} in {searchTime} ms, by{' '}
            {mode === 'hybrid' ? 'words and meaning' : 'words'}. {hint}
          </p>
          <Rows list={{ ...found, error: undefined }} empty={<Empty title="Nothing was found" />}>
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
        <DialogButton label="Read" title="The whole block">
          {() => <WholeBlock id={blockId} />}
        </DialogButton>
      }
    >
      <p dir="auto">
        {marked}
        {snippet.slice(highlights.at(-1)?.[1])}
      </p>
      <DetailLine items={[type, formatTime(createdAt), `score ${score.toFixed(2)}`]} />
    </Row>
  );
}
