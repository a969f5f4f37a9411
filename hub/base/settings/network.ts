import { z } from 'zod';
import { line } from '../../../protocol/fields.ts';
import { group } from './group.ts';

export const port = z.int().min(0).max(65_535);

export const tlsSettings = group({
  enabled: z.boolean().optional().describe('Serve HTTPS, WSS and MQTTS. Unset: with `lan`, a `cert` or a `clientCa`.'),
  port: port.optional().describe('The port for HTTPS and WSS. Unset: `port` plus 1.'),
  mqttPort: port.optional().describe('The port for MQTTS. Unset: `mqttPort` plus 7000.'),
  cert: line(4096).optional().describe('Your certificate, as a PEM file. Unset: the hub issues its own.'),
  key: line(4096).optional().describe('Its key, unless that is in the same file.'),
  clientCa: line(4096)
    .optional()
    .describe('An authority, as a PEM file. Only clients with a certificate from it get in.'),
});

export const mdnsSettings = group({
  enabled: z.boolean().default(true).describe('With `lan`, let devices find the hub by mDNS.'),
  name: z
    .string()
    .toLowerCase()
    .transform((name) => name.replace(/\.local\.?$/, ''))
    .pipe(z.string().regex(/^[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?$/, 'must be letters, digits and "-"'))
    .optional()
    .describe('The hub is `NAME.local`. Unset: `aip-` and five characters of its id.'),
});
