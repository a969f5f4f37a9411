import { z } from 'zod';
import { line } from '../../../protocol/fields.ts';
import { group } from './group.ts';

const url = z
  .url({ protocol: /^(mqtts?|wss?)$/, hostname: /./, error: 'must be an address such as mqtt://HOST:1883' })
  .max(2048)
  .refine((text) => !/^[^/]*\/\/[^/]*@/.test(text), 'must not hold a login; use "username" and "password"');

export const brokerSettings = group({
  url: url.optional().describe('Your own MQTT broker, which the hub then joins for stock buttons.'),
  username: line(256).optional().describe('The hub’s login there.'),
  password: z.string().min(1).max(4096).optional().describe('Its password.'),
  ca: line(4096).optional().describe('A PEM file with the authority that vouches for it, if that is your own.'),
  homeAssistant: z.boolean().default(false).describe('Appear in Home Assistant, by discovery on that broker.'),
  discoveryPrefix: line(64)
    .regex(/^[^+#]*[^+#/]$/, 'must be a topic with no "+" or "#"')
    .default('homeassistant')
    .describe('Home Assistant’s discovery prefix.'),
});
