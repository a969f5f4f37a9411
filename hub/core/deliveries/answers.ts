import { AIPError } from '../../../protocol/errors.ts';
import type { QuestionOption } from '../../../protocol/records/messages.ts';

/** A synonym must match the whole answer: "yes, but not now" must never count as a yes. */
const SYNONYMS: Record<string, string[]> = {
  yes: ['y', 'yeah', 'yep', 'yup', 'ok', 'okay', 'sure', 'yes please', 'go ahead', 'do it'],
  no: ['n', 'nope', 'nah', 'no thanks', 'no thank you', 'stop', 'cancel', 'dont'],
};

const normalise = (words: string) =>
  words
    .toLowerCase()
    .replace(/[.,!'’"…。！]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
    // Collapses a repeated word. People say "no, no", and speech recognisers duplicate words.
    .replace(/^(\S+)( \1)+$/, '$1');

/** The option that an id, a label, or a plain word for yes or no stands for. */
export function findOption(words: string, options: QuestionOption[]): QuestionOption | undefined {
  const said = normalise(words);
  return (
    options.find(({ id }) => id === words) ??
    options.find(({ id, label }) => normalise(id) === said || normalise(label) === said) ??
    options.find(({ id }) => Object.hasOwn(SYNONYMS, id) && SYNONYMS[id]?.includes(said))
  );
}

export function requireOptionId(words: string, options: QuestionOption[]): string {
  const option = findOption(words, options);
  if (option) return option.id;
  throw new AIPError('bad_request', `That is none of the options: ${options.map(({ id }) => id).join(', ')}.`);
}
