import { z } from 'zod';
import { httpUrl } from '../fields.ts';

const bytes = (count: number) =>
  z.string().regex(new RegExp(`^[\\w-]{${Math.ceil((count * 4) / 3)}}={0,2}$`), `must be ${count} bytes in base64url`);

/** As a browser's `PushSubscription.toJSON()` gives it. */
export const pushSubscription = z.object({ endpoint: httpUrl, keys: z.object({ p256dh: bytes(65), auth: bytes(16) }) });

export type PushTarget = z.infer<typeof pushSubscription>;

/** What a push carries, as JSON. The stream itself stays owed. */
export interface PushMessage {
  id: string;
  kind: 'reply' | 'announcement' | 'timer' | 'question';
  /** The start of it. */
  text: string;
}
