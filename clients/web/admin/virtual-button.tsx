import { useEffect, useState } from 'preact/hooks';
import { AIPError, AIPHub, browserStorage } from '../../sdk/index.ts';
import { FormValues, TextField, useAction } from '../kit/forms.tsx';
import { Await } from '../kit/load-states.tsx';
import { Markdown } from '../kit/markdown.tsx';
import { createQuestionList, QuestionCard, showWhileOpen } from '../kit/question.tsx';
import { hub, useHub } from './hub-client.ts';
import { fetchChoices, WIDE_GRANT } from './invokers/grant.tsx';
import { DestinationFields } from './invokers/new-button.tsx';
import { Screen } from './layout.tsx';
import { hrefTo } from './route.ts';

type Display = { text: string; invocationId?: string };

/** A real device that runs in this page, with its own key and link. */
class VirtualDevice {
  readonly questions = createQuestionList();
  readonly #client = new AIPHub({
    endpoint: location.origin,
    transport: 'websocket',
    storage: browserStorage('virtual-button'),
  });
  readonly #show: (display: Display) => void;
  #listening?: Promise<void>;

  constructor(show: (display: Display) => void) {
    this.#show = show;
  }

  async start(): Promise<void> {
    if (await this.#isAcceptedByHub()) this.#listen();
  }

  stop(): void {
    this.#client.close();
  }

  /** Sends a press. Pairs first if the device has never paired or has been revoked. */
  async press(request: { prompt: string; session?: string; agent?: string }): Promise<void> {
    if (!this.#listening && !(await this.#isAcceptedByHub())) {
      const { invite } = await hub.devices.invite({ ...WIDE_GRANT, expiresIn: 60 });
      await this.#client.pair({ name: 'Virtual button', kind: 'button', invite, reset: true });
    }
    this.#listen();
    let display: Display = { text: '' };
    for await (const event of await this.#client.invoke({ ...request, stream: true })) {
      if (event.type === 'start') display = { text: '', invocationId: event.invocationId };
      if (event.type === 'text_delta') display = { ...display, text: display.text + event.content };
      this.#show(display);
    }
  }

  #isAcceptedByHub(): Promise<boolean> {
    return this.#client
      .me()
      .then(Boolean, (error: unknown) => (error instanceof AIPError && !error.retry ? false : Promise.reject(error)));
  }

  #listen(): void {
    this.#listening ??= this.#client
      .listen((delivery) =>
        delivery.kind === 'question'
          ? showWhileOpen(this.questions, delivery)
          : this.#show({ text: delivery.error?.message ?? delivery.text }),
      )
      .catch(() => {
        this.#listening = undefined;
      });
  }
}

/** @param id The agent to start with. */
export function VirtualButton({ id }: { id?: string }) {
  const [display, setDisplay] = useState<Display>();
  const [device] = useState(() => new VirtualDevice(setDisplay));
  const { run, isBusy, errorNote } = useAction();
  const choices = useHub(fetchChoices);
  useEffect(() => {
    device.start().catch(() => {});
    return () => device.stop();
  }, []);

  function press(values: FormValues): void {
    void run(() =>
      device.press({
        prompt: values.text('prompt'),
        session: values.optional('session'),
        agent: values.optional('agent'),
      }),
    );
  }

  return (
    <Screen
      title="Virtual button"
      about="A real device that lives in this page. It pairs at its first press, and hears timers and questions while you are here."
    >
      <form
        class="virtual-button"
        onSubmit={(event) => {
          event.preventDefault();
          press(new FormValues(event.currentTarget));
        }}
      >
        <div class="card stack button-panel">
          <button type="submit" class="press-button" aria-busy={isBusy}>
            Press
          </button>
          <div class="display" role="status">
            {display?.text ? (
              <Markdown text={display.text} />
            ) : (
              <span class="muted">{isBusy ? 'Waiting for the reply…' : 'The reply appears here.'}</span>
            )}
          </div>
          {errorNote}
          {device.questions.value.map((question) => (
            <QuestionCard key={question.id} question={question} />
          ))}
          {!isBusy && display?.invocationId && (
            <a href={hrefTo('activity', display.invocationId)}>See where the time went</a>
          )}
        </div>
        <div class="card stack">
          <TextField label="What a press asks" name="prompt" initial="What can you do?" lines={3} required />
          <Await loaded={choices}>{(all) => <DestinationFields {...all} agent={id} />}</Await>
        </div>
      </form>
    </Screen>
  );
}
