import { Hono } from 'hono';
import { AIPError } from '../../protocol/errors.ts';
import type { Parts } from '../parts.ts';
import type { HttpEnv } from './exchange.ts';

/** What a person sees who opens the hub, or a device's `verificationUri`, in a browser. */
export function pageRoutes({ doors }: Parts): Hono<HttpEnv> {
  return new Hono<HttpEnv>()
    .get('/', (c) => c.text('This is an AIP Device Hub. On its machine, `aip --help` shows what it can do.\n'))
    .get('/ca.crt', (c) => {
      const authority = doors.certificate?.authority;
      if (!authority) throw new AIPError('not_found', 'The hub is serving no certificate of its own.');
      return c.body(authority, 200, { 'Content-Type': 'application/x-x509-ca-cert' });
    })
    .get('/pair', (c) => {
      const code = /^\d{6}$/.exec(c.req.query('code') ?? '')?.[0] ?? 'CODE';
      return c.text(
        `To let the device in, run this on the hub's machine, with the code it shows:\n\n  aip devices approve ${code}\n`,
      );
    });
}
