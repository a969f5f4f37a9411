// Made-up exchanges whose words are as unevenly common as a language's (Zipf's law). The same on every run.

const WORDS = 30_000;
const DIMENSIONS = 384;
/** The commonest of English, which a query leaves out. */
const SMALL_WORDS =
  'the of and to a in is it you that he was for on are with as i his they be at have this from or had by not but what we can out other were all there when up your how an she which do their if will'.split(
    ' ',
  );
const SYLLABLES = [...'bdfgklmnprtvz'].flatMap((consonant) => [...'aiou'].map((vowel) => consonant + vowel));

export class Corpus {
  #state = 7470;

  /** Each of about 45 words. Every tenth is tagged. */
  blocks(count: number) {
    return Array.from({ length: count }, (_, index) => ({
      type: 'conversation',
      content: [
        { role: 'user', content: `${this.#words(12)}.` },
        { role: 'assistant', content: `${this.#words(15 + 36 * this.#chance())}.` },
      ],
      tags: index % 10 === 0 ? ['tenth'] : [],
    }));
  }

  question(): string {
    return `What about the ${this.#words(3, SMALL_WORDS.length)} and ${this.#words(1, SMALL_WORDS.length)}?`;
  }

  vector(): number[] {
    return Array.from({ length: DIMENSIONS }, () => Math.round(200 * this.#chance() - 100));
  }

  /** @param least The rank of the commonest word to draw. */
  #words(count: number, least = 0): string {
    return Array.from({ length: count }, () =>
      wordOfRank(Math.floor((least + 1) * (WORDS / (least + 1)) ** this.#chance()) - 1),
    ).join(' ');
  }

  #chance(): number {
    this.#state = (Math.imul(this.#state, 1_664_525) + 1_013_904_223) >>> 0;
    return this.#state / 2 ** 32;
  }
}

function wordOfRank(rank: number): string {
  const { length } = SYLLABLES;
  return (
    SMALL_WORDS[rank] ??
    [rank, rank / length, rank / length ** 2].map((place) => SYLLABLES[Math.floor(place) % length]).join('')
  );
}
