import { SPANS, speakable } from './speakable.ts';

/** A first sentence that is still being written is broken off here, so that speech can begin. */
const FIRST_CHARS = 60;
const LONGEST_CHARS = 240;
/** Shorter than this, a first clause would be over before the next one is ready. */
const SHORTEST_CHARS = 12;
/** How much of a line is looked at in one go, and so the longest link that is known for one. */
const WINDOW_CHARS = 1000;
const CODE_REMARK = 'There is some code here.';

const FENCE = /^\s*(`{3,}(?!.*`)|~{3,})/;
const UNFINISHED_SPAN = /`.*$|\[[^\]]*(\](\(\S*|\([^)]*|\[[^\]]*)?)?$|\b(https?:\/\/|www\.)\S*$/u;
const ENDS_IN_ADDRESS = /(:\/\/|\bwww\.)\S*$/;
const CLOSERS = `["'”’)*_]*`;
const SENTENCE_END = new RegExp(
  String.raw`[.!?…]+${CLOSERS}(?=\s+[^\s\p{Ll}])|[!?]${CLOSERS}(?=\s)|[。！？；।؟]+[”’」』）]*`,
  'gu',
);
const LAST_WORD_ENDS = new RegExp(String.raw`(?:(?<!\d)\.|[!?…])${CLOSERS}\s*$`, 'u');
const CLAUSE_END = new RegExp(String.raw`[,;:]${CLOSERS}(?=\s)|\s[–-](?=\s)|[—，、：]`, 'gu');
const BEFORE_JOINT = /(?=\s(?:and|but|or|so|because|which|that|when|while|if|with|to|in|for)\s)/g;
const SPACE = /(?=\s)/g;
/** A full stop that ends no sentence: after a title, an initial, "e.g", or the number of a list item. */
const ABBREVIATED =
  /(?:\b(?:Dr|Mrs?|Ms|Prof|St|Mt|Jr|Sr|Gen|Rev|vs|cf|approx|Fig|e\.g|i\.e)|(?:^|[\s.])(?!I\.)\p{Lu}|^\s*\d{1,3})\.$/u;

/** Cuts Markdown, as it is being written, into pieces of plain text that are fit to speak. */
export class Clauses {
  #text = '';
  #fence?: string;
  #isAtLineStart = true;
  #hasSpoken = false;

  /** Gives the clauses that this piece completes. */
  *push(piece: string): Generator<string> {
    this.#text += piece;
    for (let taken = this.#take(); taken !== undefined; taken = this.#take()) yield* this.#spoken(taken);
  }

  /** The writer has paused. A sentence that looks whole need not wait for the word after it. */
  *pause(): Generator<string> {
    if (this.#fence || ENDS_IN_ADDRESS.test(this.#text)) return;
    const text = masked(this.#text);
    if (LAST_WORD_ENDS.test(text) && !ABBREVIATED.test(text.trimEnd())) yield* this.#spoken(this.#cut(text.length));
  }

  end(): Generator<string> {
    return this.push('\n');
  }

  *#spoken(markdown: string): Generator<string> {
    const words = speakable(markdown);
    if (words === '') return;
    this.#hasSpoken = true;
    yield words;
  }

  /** Gives nothing if more text is needed. */
  #take(): string | undefined {
    const lineEnd = this.#text.indexOf('\n');
    const line = this.#text.slice(0, Math.min(lineEnd < 0 ? Infinity : lineEnd, WINDOW_CHARS));
    const fence = this.#isAtLineStart ? FENCE.exec(line)?.[1] : undefined;
    if (this.#fence || fence) return lineEnd < 0 ? undefined : this.#passCode(lineEnd, fence);

    const isWhole = lineEnd === line.length;
    const cut = this.#cutIn(masked(line, isWhole || line.length === WINDOW_CHARS), isWhole);
    if (cut) return this.#cut(cut);
    return isWhole ? this.#cut(lineEnd + 1) : undefined;
  }

  #passCode(lineEnd: number, fence?: string): string {
    this.#cut(lineEnd + 1);
    const opening = this.#fence;
    if (!opening) this.#fence = fence;
    else if (fence?.startsWith(opening)) this.#fence = undefined;
    return opening ? '' : CODE_REMARK;
  }

  #cutIn(line: string, isWhole: boolean): number | undefined {
    const endsOf = (pattern: RegExp) => [...line.matchAll(pattern)].map(({ index, 0: mark }) => index + mark.length);
    const sentence = endsOf(SENTENCE_END).find((end) => !ABBREVIATED.test(line.slice(0, end)));
    const isEager = !this.#hasSpoken;
    const pause = isEager
      ? endsOf(CLAUSE_END).find((end) => Buffer.byteLength(line.slice(0, end)) >= SHORTEST_CHARS)
      : undefined;
    const end = Math.min(sentence ?? Infinity, pause ?? Infinity);
    if (end <= LONGEST_CHARS) return end;

    const limit = isEager && !isWhole ? FIRST_CHARS : LONGEST_CHARS;
    if (line.length <= limit) return undefined;
    for (const pattern of [CLAUSE_END, BEFORE_JOINT, SPACE]) {
      const place = endsOf(pattern).findLast((each) => each > limit / 3 && each <= limit);
      if (place) return place;
    }
    // Words without spaces, or one long span, which is passed over whole if it ends at all.
    const outside = line.slice(LONGEST_CHARS).search(/[^\0\udc00-\udfff]/);
    if (outside >= 0) return LONGEST_CHARS + outside;
    return line.length === WINDOW_CHARS ? line.length : undefined;
  }

  #cut(length: number): string {
    const taken = this.#text.slice(0, length);
    this.#text = this.#text.slice(length);
    this.#isAtLineStart = taken.endsWith('\n');
    return taken;
  }
}

/** Blanks out links and code, within which nothing is cut. */
function masked(line: string, isFinal = false): string {
  const blank = (span: string) => '\0'.repeat(span.length);
  const text = line.replace(SPANS, blank);
  return isFinal ? text : text.replace(UNFINISHED_SPAN, blank);
}
