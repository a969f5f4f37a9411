import type { Sound } from '../../../../protocol/audio/pcm.ts';
import { AIPError } from '../../../../protocol/errors.ts';

/** The sample rate, in Hz, of all audio that is passed to a recogniser. */
export const RECOGNITION_RATE = 16_000;

/** Returns the transcript, or "" if there was no speech. */
export type Recogniser = (sound: Sound, signal: AbortSignal) => Promise<string>;

/** Synthesises one clause of plain text, at any sample rate. */
export type Synthesiser = (text: string, signal: AbortSignal) => Promise<Sound>;

export const noSpeech = (message = 'No speech was heard.') => new AIPError('no_speech', message);

/** The error for a missing or failed provider. It is not retryable, as the same frame would fail again. */
export const speechError = (message: string, hint?: string) =>
  new AIPError('unavailable', message, { retry: false, hint });

export const SET_UP_HINT = "Run `aip setup voice` on the hub's machine.";
