import type { ComponentChildren, ComponentProps } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { type AIPError, asAIPError } from '../../../protocol/errors.ts';
import { Icon } from './icon.tsx';
import { ErrorNote } from './load-states.tsx';

/** Runs a user's action, ignoring further calls while it is busy. `errorNote` renders the last action's error. */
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
  return { run, isBusy, errorNote: error && <ErrorNote error={error} /> };
}

/** A form's values, trimmed. An empty value counts as absent. */
export class FormValues {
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
  onSubmit(values: FormValues): unknown;
  children?: ComponentChildren;
}

/** If `onSubmit` throws, the form shows the error and keeps the values that were entered. */
export function Form({ submit, isDangerous, onSubmit, children }: FormProps) {
  const { run, isBusy, errorNote } = useAction();
  return (
    <form
      class="stack"
      onSubmit={(event) => {
        event.preventDefault();
        void run(() => onSubmit(new FormValues(event.currentTarget)));
      }}
    >
      {children}
      {errorNote}
      <button type="submit" class={isDangerous ? 'danger' : 'primary'} aria-disabled={isBusy}>
        {isBusy ? 'Working…' : submit}
      </button>
    </form>
  );
}

type Labelled = { label: string; hint?: ComponentChildren };
type ControlProps = { id: string; 'aria-describedby'?: string };

function Field({ label, hint, children }: Labelled & { children(control: ControlProps): ComponentChildren }) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {children({ id, 'aria-describedby': hint ? `${id}-hint` : undefined })}
      {hint && (
        <span class="muted" id={`${id}-hint`}>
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
      {(control) => (lines ? <textarea {...control} {...shared} rows={lines} /> : <input {...control} {...shared} />)}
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
      {(control) => (
        <select {...control} name={name} value={chosen} onChange={({ currentTarget }) => choose(currentTarget.value)}>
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

type CheckboxProps = Pick<
  ComponentProps<'input'>,
  'name' | 'value' | 'checked' | 'defaultChecked' | 'onChange' | 'children'
>;

export function Checkbox({ children, ...input }: CheckboxProps) {
  return (
    <label class="check">
      <input type="checkbox" {...input} />
      <span>{children}</span>
    </label>
  );
}

/** A native modal dialog, so the browser traps the focus, closes it on Escape, and restores the focus afterwards. */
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
        <div class="row space-between">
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
