import type { Sound } from '../../../../protocol/audio/pcm.ts';
import { AIPError } from '../../../../protocol/errors.ts';

/** The rate of all that a recogniser is given. */
export const HEARING_RATE = 16_000;

/** Gives the words, or "" if there were none. */
export type Recogniser = (sound: Sound, signal: AbortSignal) => Promise<string>;

/** Speaks one clause of plain text, at a rate of its own. */
export type Synthesiser = (text: string, signal: AbortSignal) => Promise<Sound>;

export const noSpeech = (message = 'No speech was heard.') => new AIPError('no_speech', message);

/** A provider is missing or has failed. Sending the same frame again would not mend that. */
export const speechFault = (message: string, hint?: string) =>
  new AIPError('unavailable', message, { retry: false, hint });

export const SET_UP_HINT = "Run `aip setup voice` on the hub's machine.";
