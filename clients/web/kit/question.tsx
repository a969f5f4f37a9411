import { type Signal, signal } from '@preact/signals';
import type { Question } from '../../sdk/index.ts';
import { useAction } from './forms.tsx';
import { Verbatim } from './markdown.tsx';

export const createQuestionList = () => signal<Question[]>([]);

/** Adds a question to `questions`, and removes it when the question's signal aborts. */
export function showWhileOpen(questions: Signal<Question[]>, question: Question): void {
  if (question.signal.aborted) return;
  questions.value = [...questions.value.filter(({ id }) => id !== question.id), question];
  question.signal.addEventListener('abort', () => {
    questions.value = questions.value.filter((each) => each !== question);
  });
}

export function QuestionCard({ question }: { question: Question }) {
  const { run, isBusy, errorNote } = useAction();
  return (
    <section class="card question stack" aria-label="Question">
      <div role="alert">
        <Verbatim text={question.text} />
      </div>
      <div class="row">
        {question.options.map(({ id, label }) => (
          <button key={id} type="button" disabled={isBusy} onClick={() => run(() => question.answer(id))}>
            {label}
          </button>
        ))}
      </div>
      {errorNote}
    </section>
  );
}
