// Generates conversations whose word frequencies follow Zipf's law, as in natural language. The same on every run.

const WORDS = 30_000;
const DIMENSIONS = 384;
/** The commonest English words, which a search query ignores. */
const STOP_WORDS =
  'the of and to a in is it you that he was for on are with as i his they be at have this from or had by not but what we can out other were all there when up your how an she which do their if will'.split(
    ' ',
  );
const SYLLABLES = [...'bdfgklmnprtvz'].flatMap((consonant) => [...'aiou'].map((vowel) => consonant + vowel));

export class Corpus {
  #state = 7470;

  /** Generates blocks of about 45 words each. Every tenth block is tagged. */
  blocks(count: number) {
    return Array.from({ length: count }, (_, index) => ({
      type: 'conversation',
      content: [
        { role: 'user', content: `${this.#words(12)}.` },
        { role: 'assistant', content: `${this.#words(15 + 36 * this.#random())}.` },
      ],
      tags: index % 10 === 0 ? ['tenth'] : [],
    }));
  }

  question(): string {
    return `What about the ${this.#words(3, STOP_WORDS.length)} and ${this.#words(1, STOP_WORDS.length)}?`;
  }

  vector(): number[] {
    return Array.from({ length: DIMENSIONS }, () => Math.round(200 * this.#random() - 100));
  }

  /** @param minRank The frequency rank of the commonest word to draw. */
  #words(count: number, minRank = 0): string {
    return Array.from({ length: count }, () =>
      wordOfRank(Math.floor((minRank + 1) * (WORDS / (minRank + 1)) ** this.#random()) - 1),
    ).join(' ');
  }

  #random(): number {
    this.#state = (Math.imul(this.#state, 1_664_525) + 1_013_904_223) >>> 0;
    return this.#state / 2 ** 32;
  }
}

function wordOfRank(rank: number): string {
  const { length } = SYLLABLES;
  return (
    STOP_WORDS[rank] ??
    [rank, rank / length, rank / length ** 2].map((place) => SYLLABLES[Math.floor(place) % length]).join('')
  );
}
