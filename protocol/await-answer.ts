import { MAX_WAIT_SECONDS } from './constants.ts';
import { AIPError } from './errors.ts';
import type { QuestionRecord } from './records/messages.ts';
import type { RouteName } from './routes.ts';

/** How long a question stays open when a program waits for its answer. */
export const DEFAULT_QUESTION_SECONDS = 600;

/** Calls an operation of the hub, over any transport, and returns the data of its response. */
export type Perform = <Data>(name: RouteName, params: object) => Promise<Data>;

/** Waits until a question has closed. If the signal aborts first, the question is withdrawn and `cancelled` is thrown. */
export async function awaitAnswer(
  asked: QuestionRecord,
  perform: Perform,
  signal?: AbortSignal,
): Promise<QuestionRecord> {
  const { id } = asked;
  const withdraw = () => void perform('questions.withdraw', { id }).catch(() => {});
  if (signal?.aborted) withdraw();
  signal?.addEventListener('abort', withdraw);
  try {
    let question = asked;
    while (question.status === 'open') question = await perform('questions.get', { id, wait: MAX_WAIT_SECONDS });
    if (signal?.aborted && question.status === 'expired')
      throw new AIPError('cancelled', 'The question was withdrawn.');
    return question;
  } finally {
    signal?.removeEventListener('abort', withdraw);
  }
}
