import { useEffect, useState } from 'preact/hooks';
import { AIPError, AIPHub, browserStorage } from '../../sdk/index.ts';
import { Entries, TextField, useAction } from '../kit/forms.tsx';
import { Await } from '../kit/load-states.tsx';
import { Markdown } from '../kit/markdown.tsx';
import { noQuestions, QuestionCard, showWhileOpen } from '../kit/question.tsx';
import { hub, useHub } from './hub-client.ts';
import { fetchChoices, WIDE_GRANT } from './invokers/grant.tsx';
import { DestinationFields } from './invokers/new-button.tsx';
import { Screen } from './layout.tsx';
import { hrefTo } from './route.ts';

type Display = { text: string; invocationId?: string };

/** A real device in this page, with a key and a link of its own. */
class Gadget {
  readonly questions = noQuestions();
  readonly #device = new AIPHub({
    endpoint: location.origin,
    transport: 'websocket',
    storage: browserStorage('virtual-button'),
  });
  readonly #show: (display: Display) => void;
  #listening?: Promise<void>;

  constructor(show: (display: Display) => void) {
    this.#show = show;
  }

  async switchOn(): Promise<void> {
    if (await this.#isIn()) this.#listen();
  }

  switchOff(): void {
    this.#device.close();
  }

  /** The first press pairs it, and so does the first after it has been revoked. */
  async press(request: { prompt: string; session?: string; agent?: string }): Promise<void> {
    if (!this.#listening && !(await this.#isIn())) {
      const { invite } = await hub.devices.invite({ ...WIDE_GRANT, expiresIn: 60 });
      await this.#device.pair({ name: 'Virtual button', kind: 'button', invite, reset: true });
    }
    this.#listen();
    let display: Display = { text: '' };
    for await (const event of await this.#device.invoke({ ...request, stream: true })) {
      if (event.type === 'start') display = { text: '', invocationId: event.invocationId };
      if (event.type === 'text_delta') display = { ...display, text: display.text + event.content };
      this.#show(display);
    }
  }

  #isIn(): Promise<boolean> {
    return this.#device
      .me()
      .then(Boolean, (error: unknown) => (error instanceof AIPError && !error.retry ? false : Promise.reject(error)));
  }

  #listen(): void {
    this.#listening ??= this.#device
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
  const [gadget] = useState(() => new Gadget(setDisplay));
  const { run, isBusy, fault } = useAction();
  const choices = useHub(fetchChoices);
  useEffect(() => {
    gadget.switchOn().catch(() => {});
    return () => gadget.switchOff();
  }, []);

  function press(entries: Entries): void {
    void run(() =>
      gadget.press({
        prompt: entries.text('prompt'),
        session: entries.optional('session'),
        agent: entries.optional('agent'),
      }),
    );
  }

  return (
    <Screen
      title="Virtual button"
      about="A real device that lives in this page. It pairs at its first press, and hears timers and questions while you are here."
    >
      <form
        class="gadget"
        onSubmit={(event) => {
          event.preventDefault();
          press(new Entries(event.currentTarget));
        }}
      >
        <div class="card stack casing">
          <button type="submit" class="dome" aria-busy={isBusy}>
            Press
          </button>
          <div class="display" role="status">
            {display?.text ? (
              <Markdown text={display.text} />
            ) : (
              <span class="faint">{isBusy ? 'Waiting for the reply…' : 'The reply appears here.'}</span>
            )}
          </div>
          {fault}
          {gadget.questions.value.map((question) => (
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
