// What stands in for data that is not there: yet, at all, or because of a fault.
import type { ComponentChildren } from 'preact';
import type { Failure } from '../../../protocol/errors.ts';
import type { Loaded } from './loading.ts';

/** The hub writes commands between backticks. */
export const Advice = ({ text }: { text: string }) => (
  <>{text.split('`').map((part, index) => (index % 2 ? <code>{part}</code> : part))}</>
);

export function Fault({ error, children }: { error: Pick<Failure, 'message' | 'hint'>; children?: ComponentChildren }) {
  return (
    <div class="note bad row spread" role="alert">
      <p>
        {error.message} {error.hint && <Advice text={error.hint} />}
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

export function Await<Data>({ loaded, children }: { loaded: Loaded<Data>; children(data: Data): ComponentChildren }) {
  const { data, error, reload } = loaded;
  // That the hub is away is said once for the whole page, which meanwhile shows what it had.
  const isWorthSaying = error && (data === undefined || !error.retry);
  return (
    <>
      {isWorthSaying && (
        <Fault error={error}>
          <button type="button" onClick={reload}>
            Try again
          </button>
        </Fault>
      )}
      {data === undefined ? !error && <Loading /> : children(data)}
    </>
  );
}
