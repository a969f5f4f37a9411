// The pieces that screens are made of.
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Dialog, Form, useAction } from '../kit/forms.tsx';
import { Await } from '../kit/load-states.tsx';
import type { Paged } from '../kit/loading.ts';

type Parts = { title: ComponentChildren; actions?: ComponentChildren; children?: ComponentChildren };

export function Screen({ title, about, actions, children }: Parts & { about?: ComponentChildren }) {
  return (
    <div class="screen stack">
      <div class="row spread heading">
        <div class="stack tight">
          <h1>{title}</h1>
          {about && <p class="faint">{about}</p>}
        </div>
        {actions && <div class="row">{actions}</div>}
      </div>
      {children}
    </div>
  );
}

export function Section({ title, actions, children }: Parts) {
  return (
    <section class="stack section">
      <div class="row spread">
        <h2>{title}</h2>
        {actions}
      </div>
      {children}
    </section>
  );
}

interface RowsProps<Item> {
  of: Paged<Item>;
  empty: ComponentChildren;
  children(item: Item): JSX.Element;
}

export function Rows<Item>({ of, empty, children }: RowsProps<Item>) {
  return (
    <Await loaded={of}>
      {(items) => (
        <>
          {items.length > 0 ? (
            <ul class="rows card">{items.map((item) => children(item))}</ul>
          ) : (
            <div class="card">{empty}</div>
          )}
          {of.more && (
            <button type="button" onClick={of.more}>
              Show more
            </button>
          )}
        </>
      )}
    </Await>
  );
}

export function Row({ title, badges, actions, children }: Parts & { badges?: ComponentChildren }) {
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

/** Short facts on one line. Each is set apart, so that a name in another script cannot reorder its neighbours. */
export function Facts({ of }: { of: ComponentChildren[] }) {
  return <p class="faint">{of.filter(Boolean).map((fact, index) => [index > 0 && ' · ', <bdi>{fact}</bdi>])}</p>;
}

export function Definitions({ of }: { of: Record<string, ComponentChildren> }) {
  return <dl>{Object.entries(of).map(([term, value]) => value && [<dt>{term}</dt>, <dd>{value}</dd>])}</dl>;
}

export const Json = ({ of }: { of: unknown }) => <pre>{JSON.stringify(of, null, 2)}</pre>;

interface OpenerProps {
  label: string;
  title?: string;
  class?: string;
  children(close: () => void): ComponentChildren;
}

/** A button, and the dialog that it opens. */
export function Opener({ label, title = label, class: look, children }: OpenerProps) {
  const [isOpen, setOpen] = useState(false);
  const close = () => setOpen(false);
  return (
    <>
      <button type="button" class={look} onClick={() => setOpen(true)}>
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

/** For what cannot be undone. */
export function Confirm({
  label,
  of,
  act,
  children,
}: {
  label: string;
  of: string;
  act(): Promise<unknown>;
  children: ComponentChildren;
}) {
  return (
    <Opener label={label} title={`${label} ${of}?`} class="danger">
      {(close) => (
        <Form submit={label} isDangerous onSubmit={() => act().then(close)}>
          <p>{children}</p>
        </Form>
      )}
    </Opener>
  );
}

export function Action({ label, class: look, act }: { label: string; class?: string; act(): unknown }) {
  const { run, isBusy, fault } = useAction();
  return (
    <>
      <button type="button" class={look} aria-disabled={isBusy} onClick={() => run(act)}>
        {label}
      </button>
      {fault}
    </>
  );
}

export function Copyable({ text, what }: { text: string; what: string }) {
  const [isCopied, setCopied] = useState(false);
  return (
    <div class="row copyable">
      <code>{text}</code>
      <Action
        label={isCopied ? 'Copied' : `Copy ${what}`}
        act={() => navigator.clipboard.writeText(text).then(() => setCopied(true))}
      />
    </div>
  );
}
