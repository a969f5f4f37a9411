// Layout components shared by the dashboard's screens.
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Dialog, Form, useAction } from '../kit/forms.tsx';
import { Await } from '../kit/load-states.tsx';
import type { Paged } from '../kit/loading.ts';

type TitledProps = { title: ComponentChildren; actions?: ComponentChildren; children?: ComponentChildren };

export function Screen({ title, about, actions, children }: TitledProps & { about?: ComponentChildren }) {
  return (
    <div class="screen stack">
      <div class="row space-between heading">
        <div class="stack tight">
          <h1>{title}</h1>
          {about && <p class="muted">{about}</p>}
        </div>
        {actions && <div class="row">{actions}</div>}
      </div>
      {children}
    </div>
  );
}

export function Section({ title, actions, children }: TitledProps) {
  return (
    <section class="stack section">
      <div class="row space-between">
        <h2>{title}</h2>
        {actions}
      </div>
      {children}
    </section>
  );
}

interface RowsProps<Item> {
  list: Paged<Item>;
  empty: ComponentChildren;
  children(item: Item): JSX.Element;
}

export function Rows<Item>({ list, empty, children }: RowsProps<Item>) {
  return (
    <Await loaded={list}>
      {(items) => (
        <>
          {items.length > 0 ? (
            <ul class="rows card">{items.map((item) => children(item))}</ul>
          ) : (
            <div class="card">{empty}</div>
          )}
          {list.loadMore && (
            <button type="button" onClick={list.loadMore}>
              Show more
            </button>
          )}
        </>
      )}
    </Await>
  );
}

export function Row({ title, badges, actions, children }: TitledProps & { badges?: ComponentChildren }) {
  return (
    <li>
      <div class="stack tight">
        <div class="row">
          <strong dir="auto">{title}</strong>
          {badges}
        </div>
        {children}
      </div>
      {actions && <div class="row">{actions}</div>}
    </li>
  );
}

export type Tone = 'good' | 'warn' | 'bad';

export const Badge = ({ tone, children }: { tone?: Tone; children: ComponentChildren }) => (
  <span class={`badge ${tone ?? ''}`}>{children}</span>
);

/**
 * Shows short details on one line. Each is isolated in `<bdi>`, so a right-to-left name cannot reorder its neighbours.
 */
export function DetailLine({ items }: { items: ComponentChildren[] }) {
  return <p class="muted">{items.filter(Boolean).map((item, index) => [index > 0 && ' · ', <bdi>{item}</bdi>])}</p>;
}

export function Definitions({ terms }: { terms: Record<string, ComponentChildren> }) {
  return <dl>{Object.entries(terms).map(([term, value]) => value && [<dt>{term}</dt>, <dd>{value}</dd>])}</dl>;
}

export const Json = ({ value }: { value: unknown }) => <pre>{JSON.stringify(value, null, 2)}</pre>;

interface DialogButtonProps {
  label: string;
  title?: string;
  class?: string;
  children(close: () => void): ComponentChildren;
}

/** A button, and the dialog that it opens. */
export function DialogButton({ label, title = label, class: className, children }: DialogButtonProps) {
  const [isOpen, setOpen] = useState(false);
  const close = () => setOpen(false);
  return (
    <>
      <button type="button" class={className} onClick={() => setOpen(true)}>
        {label}
      </button>
      {isOpen && (
        <Dialog title={title} onClose={close}>
          {children(close)}
        </Dialog>
      )}
    </>
  );
}

/** A button that asks for confirmation before an action that cannot be undone. */
export function ConfirmButton({
  label,
  subject,
  onAction,
  children,
}: {
  label: string;
  subject: string;
  onAction(): Promise<unknown>;
  children: ComponentChildren;
}) {
  return (
    <DialogButton label={label} title={`${label} ${subject}?`} class="danger">
      {(close) => (
        <Form submit={label} isDangerous onSubmit={() => onAction().then(close)}>
          <p>{children}</p>
        </Form>
      )}
    </DialogButton>
  );
}

export function ActionButton({
  label,
  class: className,
  onAction,
}: {
  label: string;
  class?: string;
  onAction(): unknown;
}) {
  const { run, isBusy, errorNote } = useAction();
  return (
    <>
      <button type="button" class={className} aria-disabled={isBusy} onClick={() => run(onAction)}>
        {label}
      </button>
      {errorNote}
    </>
  );
}

export function Copyable({ text, noun }: { text: string; noun: string }) {
  const [isCopied, setCopied] = useState(false);
  return (
    <div class="row copyable">
      <code>{text}</code>
      <ActionButton
        label={isCopied ? 'Copied' : `Copy ${noun}`}
        onAction={() => navigator.clipboard.writeText(text).then(() => setCopied(true))}
      />
    </div>
  );
}
