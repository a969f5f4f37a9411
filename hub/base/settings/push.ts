import { z } from 'zod';
import { line } from '../../../protocol/fields.ts';
import { group } from './group.ts';

/** The push services of Chrome, Safari, Firefox and Edge. */
const BROWSER_PUSH_SERVICES = [
  'fcm.googleapis.com',
  'push.apple.com',
  'push.services.mozilla.com',
  'notify.windows.com',
];

export const pushSettings = group({
  services: z
    .array(line(253).toLowerCase())
    .max(64)
    .default(BROWSER_PUSH_SERVICES)
    .describe('Where Web Push may go: domains, or whole origins. By default those of the four big browsers.'),
  contact: line(256)
    .regex(/^(mailto:|https:\/\/)\S+$/, 'must be a mailto: or https:// address')
    .default('mailto:owner@example.org')
    .describe('Whom a push service may write to about this hub.'),
});
