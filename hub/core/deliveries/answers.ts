import { AIPError } from '../../../protocol/errors.ts';
import type { QuestionOption } from '../../../protocol/records/messages.ts';

/** Whole answers only: "yes, but not now" must never pass for a yes. */
const OTHER_WORDS: Record<string, string[]> = {
  yes: ['y', 'yeah', 'yep', 'yup', 'ok', 'okay', 'sure', 'yes please', 'go ahead', 'do it'],
  no: ['n', 'nope', 'nah', 'no thanks', 'no thank you', 'stop', 'cancel', 'dont'],
};

const plainly = (words: string) =>
  words
    .toLowerCase()
    .replace(/[.,!'’"…。！]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
    // People say "no, no", and recognisers stutter.
    .replace(/^(\S+)( \1)+$/, '$1');

/** The option that an id, a label, or a plain word for yes or no stands for. */
export function findOption(words: string, options: QuestionOption[]): QuestionOption | undefined {
  const said = plainly(words);
  return (
    options.find(({ id }) => id === words) ??
    options.find(({ id, label }) => plainly(id) === said || plainly(label) === said) ??
    options.find(({ id }) => Object.hasOwn(OTHER_WORDS, id) && OTHER_WORDS[id]?.includes(said))
  );
}

export function optionMeant(words: string, options: QuestionOption[]): string {
  const option = findOption(words, options);
  if (option) return option.id;
  throw new AIPError('bad_request', `That is none of the options: ${options.map(({ id }) => id).join(', ')}.`);
}
