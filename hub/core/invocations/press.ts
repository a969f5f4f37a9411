import type { Listen } from '../../../protocol/frames.ts';
import type { InvokeRequest } from '../../../protocol/invoke.ts';
import type { Ancestry } from './admission.ts';
import type { SpeechTiming } from './stages.ts';

/** A request, as any face of the hub hands it to `Invocations`. */
export interface Press extends Ancestry {
  callerId: string;
  /** The caller's own id for it, by which a repeat is recognised. */
  requestId: string;
  request: InvokeRequest;
  /** Set if the prompt is a transcript. Such a press passes `screen` before it is accepted. */
  listen?: Listen;
  hearing?: SpeechTiming;
  /** The devices that the owner has chosen for the replies of a button. They need no scope of the caller's. */
  replyTo?: string[];
  onLink: boolean;
  /** Whether the reply stays owed until it is acknowledged. */
  owed: boolean;
}
