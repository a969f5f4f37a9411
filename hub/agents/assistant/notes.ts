import { addBlock, listBlocks } from '../../core/memory/sessions/blocks.ts';
import { asSentence, keywords } from '../language/words.ts';
import { type Capability, type CapabilityContext, GUESS, inSession, intents, LIKELY, SURE } from './capability.ts';

const NOTES_SEARCHED = 1000;
const NOTES_READ_OUT = 5;
const MAX_READ_OUT_CHARS = 4000;

const take: Capability = {
  id: 'note_take',
  description: 'Keeps a note in the session.',
  example: 'remember that the spare key is in the shed',
  sideEffect: 'write',
  parameters: { text: { description: 'The note.', question: 'What should the note say?', answer: '{text:verbatim}' } },
  intents: [
    ...intents(
      SURE,
      '((take|make|add|leave|save|write|create) [down] a [new]|new) note',
      '(note|remember) [this|that|something]',
    ),
    ...intents(
      LIKELY,
      '((take|make|add|leave|save|write|create) [down] [a] [new]|new) note [that says|that|saying|of|to self] {text:verbatim}',
      '(note [down|to self]|remember|(write|jot) [this] down|keep in mind) [that] {text:verbatim}',
      "don't (forget|let me forget) [that] {text:verbatim}",
    ),
    ...intents(GUESS, '{text:preference}'),
  ],
  perform: inSession(async ({ text = '' }, { tx, session, now }) => {
    const id = await addBlock(tx, { sessionId: session, type: 'note', content: text }, now);
    return { text: asSentence(`Noted: ${text}`), blocksCreated: [id] };
  }),
};

const recall: Capability = {
  id: 'note_recall',
  description: 'Reads the notes on a topic or, with no topic, the latest ones.',
  example: 'what did I note about the key',
  sideEffect: 'read',
  parameters: { topic: { description: 'Words that the note contains.' } },
  intents: [
    ...intents(
      SURE,
      '[<tell>|<what_is> [in]|find|search|recall|(do i have|are there) any] [all] [<my>] [last|latest|recent] (notes|note) (about|on|for|regarding|mentioning) {topic}',
      '(<tell>|<what_is> [in]|recall|(do i have|are there) any) [all] [<my>] [last|latest|recent] (notes|note) [back]',
      '[<my>] notes',
      'what notes (do i have|are there|have i (got|taken|made)) [(about|on) {topic}]',
      'what (did|have) i (note|noted|write down|(ask|asked|tell|told) you to (remember|note)) [down] [about {topic}]',
      'what did i (say|tell you) about {topic}',
      'what do (you remember|my notes say) [about {topic}]',
    ),
    ...intents(LIKELY, 'recall {topic}'),
    ...intents(GUESS, '(what do you know about|do you (remember|recall)) {topic}'),
    ...intents(
      GUESS,
      "(what|what's|where|where's|when|when's|who|who's|which|how|remind me (what|where|when|who)) {question}",
    ),
  ],
  async perform({ topic, question }, context) {
    const notes = await latestNotes(context);
    // A general question is answered only by a note that has most of its words.
    if (question) return readOut(bestMatches(notes, question, 0.6));
    if (topic) return readOut(bestMatches(notes, topic, 0.3)) ?? asSentence(`I have no note about ${topic}`);
    return readOut(notes) ?? 'You have no notes.';
  },
};

export const NOTE_CAPABILITIES = [recall, take];

async function latestNotes({ tx, contextSession }: CapabilityContext): Promise<string[]> {
  if (!contextSession) return [];
  const { data } = await listBlocks(tx, contextSession, {
    type: 'note',
    order: 'desc',
    limit: NOTES_SEARCHED,
    includeCompacted: true,
  });
  return data.flatMap((block) => (block.type === 'note' ? block.content.slice(0, MAX_READ_OUT_CHARS) : []));
}

/** Returns the notes that have the largest share of the topic's words, if that share is at least `minShare`. */
function bestMatches(notes: string[], topic: string, minShare: number): string[] {
  const topicWords = keywords(topic);
  const shares = notes.map((note) => {
    const words = new Set(keywords(note));
    return topicWords.filter((word) => words.has(word)).length / Math.max(topicWords.length, 1);
  });
  const best = Math.max(minShare, ...shares);
  return notes.filter((_, index) => shares[index] === best);
}

function readOut(notes: string[]): string | undefined {
  if (notes.length === 0) return undefined;
  const prefix = notes.length > NOTES_READ_OUT ? `The latest ${NOTES_READ_OUT} of your notes` : 'You noted';
  return `${prefix}: ${notes.slice(0, NOTES_READ_OUT).map(asSentence).join(' ')}`;
}
