import type { ComponentChildren, ComponentProps } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { type AIPError, asAIPError } from '../../../protocol/errors.ts';
import { Icon } from './icon.tsx';
import { Fault } from './load-states.tsx';

/** Runs one thing at a time for a person, and keeps what went wrong. */
export function useAction() {
  const [{ isBusy, error }, setState] = useState<{ isBusy?: boolean; error?: AIPError }>({});
  async function run(action: () => unknown): Promise<void> {
    if (isBusy) return;
    setState({ isBusy: true });
    try {
      await action();
      setState({});
    } catch (thrown) {
      setState({ error: asAIPError(thrown) });
    }
  }
  return { run, isBusy, fault: error && <Fault error={error} /> };
}

/** What was entered in a form. */
export class Entries {
  readonly #data: FormData;

  constructor(form: HTMLFormElement) {
    this.#data = new FormData(form);
  }

  all(name: string): string[] {
    return this.#data
      .getAll(name)
      .map((value) => String(value).trim())
      .filter(Boolean);
  }

  optional(name: string): string | undefined {
    return this.all(name)[0];
  }

  text(name: string): string {
    return this.optional(name) ?? '';
  }
}

interface FormProps {
  submit: string;
  isDangerous?: boolean;
  onSubmit(entries: Entries): unknown;
  children?: ComponentChildren;
}

/** A form that is refused keeps all that was entered. */
export function Form({ submit, isDangerous, onSubmit, children }: FormProps) {
  const { run, isBusy, fault } = useAction();
  return (
    <form
      class="stack"
      onSubmit={(event) => {
        event.preventDefault();
        void run(() => onSubmit(new Entries(event.currentTarget)));
      }}
    >
      {children}
      {fault}
      <button type="submit" class={isDangerous ? 'danger' : 'primary'} aria-disabled={isBusy}>
        {isBusy ? 'Working…' : submit}
      </button>
    </form>
  );
}

type Labelled = { label: string; hint?: ComponentChildren };
type Tie = { id: string; 'aria-describedby'?: string };

function Field({ label, hint, children }: Labelled & { children(tie: Tie): ComponentChildren }) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {children({ id, 'aria-describedby': hint ? `${id}-hint` : undefined })}
      {hint && (
        <span class="faint" id={`${id}-hint`}>
          {hint}
        </span>
      )}
    </div>
  );
}

type TextProps = Labelled & {
  name: string;
  initial?: string;
  placeholder?: string;
  required?: boolean;
  lines?: number;
};

export function TextField({ label, hint, initial, lines, ...rest }: TextProps) {
  const shared = { ...rest, defaultValue: initial, autocomplete: 'off' };
  return (
    <Field label={label} hint={hint}>
      {(tie) => (lines ? <textarea {...tie} {...shared} rows={lines} /> : <input {...tie} {...shared} />)}
    </Field>
  );
}

export type Choice = { id: string; name: string };
type SelectProps = Labelled & { name?: string; choices: Choice[]; initial?: string; onChoice?(id: string): void };

export function SelectField({ label, hint, name, choices, initial, onChoice }: SelectProps) {
  const [chosen, setChosen] = useState(initial ?? choices[0]?.id);
  function choose(id: string): void {
    setChosen(id);
    onChoice?.(id);
  }
  return (
    <Field label={label} hint={hint}>
      {(tie) => (
        <select {...tie} name={name} value={chosen} onChange={({ currentTarget }) => choose(currentTarget.value)}>
          <Options choices={choices} />
        </select>
      )}
    </Field>
  );
}

export const Options = ({ choices }: { choices: Choice[] }) => (
  <>
    {choices.map(({ id, name }) => (
      <option key={id} value={id}>
        {name}
      </option>
    ))}
  </>
);

type CheckProps = Pick<
  ComponentProps<'input'>,
  'name' | 'value' | 'checked' | 'defaultChecked' | 'onChange' | 'children'
>;

export function Check({ children, ...input }: CheckProps) {
  return (
    <label class="check">
      <input type="checkbox" {...input} />
      <span>{children}</span>
    </label>
  );
}

/** The browser's own modal dialog, which keeps the focus within it, closes on Escape, and gives the focus back. */
export function Dialog({ title, onClose, children }: { title: string; onClose(): void; children: ComponentChildren }) {
  const [element, id] = [useRef<HTMLDialogElement>(null), useId()];
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    dialog?.querySelector<HTMLElement>('input:not([type=checkbox]), select, textarea')?.focus();
    return () => dialog?.close();
  }, []);
  return (
    <dialog ref={element} onClose={onClose} aria-labelledby={id}>
      <div class="stack">
        <div class="row spread">
          <h2 id={id}>{title}</h2>
          <button type="button" class="quiet" aria-label="Close" onClick={onClose}>
            <Icon name="close" />
          </button>
        </div>
        {children}
      </div>
    </dialog>
  );
}
