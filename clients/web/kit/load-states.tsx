// Components shown in place of data that is loading, is empty, or has failed to load.
import type { ComponentChildren } from 'preact';
import type { Failure } from '../../../protocol/errors.ts';
import type { Loaded } from './loading.ts';

/** Renders a hint from the hub, which puts commands between backticks. */
export const HintText = ({ text }: { text: string }) => (
  <>{text.split('`').map((part, index) => (index % 2 ? <code>{part}</code> : part))}</>
);

export function ErrorNote({
  error,
  children,
}: {
  error: Pick<Failure, 'message' | 'hint'>;
  children?: ComponentChildren;
}) {
  return (
    <div class="note bad row space-between" role="alert">
      <p>
        {error.message} {error.hint && <HintText text={error.hint} />}
      </p>
      {children}
    </div>
  );
}

export function Empty({ title, children }: { title: string; children?: ComponentChildren }) {
  return (
    <div class="empty stack tight">
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

export const Loading = () => (
  <p class="empty loading" role="status">
    Loading…
  </p>
);

/** Renders `children` once the data has loaded, and until then a loading indicator or the error. */
export function Await<Data>({ loaded, children }: { loaded: Loaded<Data>; children(data: Data): ComponentChildren }) {
  const { data, error, reload } = loaded;
  // A retryable error is hidden while there is older data to show: the page has one banner for being offline.
  const shouldShowError = error && (data === undefined || !error.retry);
  return (
    <>
      {shouldShowError && (
        <ErrorNote error={error}>
          <button type="button" onClick={reload}>
            Try again
          </button>
        </ErrorNote>
      )}
      {data === undefined ? !error && <Loading /> : children(data)}
    </>
  );
}
