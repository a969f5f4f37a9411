import { Hono } from 'hono';
import { AINP_PATH } from '../../../protocol/constants.ts';
import type { Feature } from '../../gateway/feature.ts';
import type { HttpEnv } from '../../gateway/http/context.ts';
import type { AinpServerOptions } from './ainp-server.ts';

/** Offers the assistant to other programs as an AINP service. */
export function ainpServerFeature(options: AinpServerOptions): Feature {
  const routes = new Hono<HttpEnv>().all(`${AINP_PATH}/*`, async (c) =>
    (await import('./ainp-server.ts')).serveAinp(c, options),
  );
  return { routes };
}
