import { Hono } from 'hono';
import { AIPError } from '../../../protocol/errors.ts';
import { HTTPS_INFO_PATH, PAGE_PATHS } from '../../../protocol/pages.ts';
import { httpsInfoFor, type NetworkView } from '../listeners/describe.ts';
import type { HttpContext, HttpEnv } from './context.ts';
import type { WebFile } from './page-files.ts';

/** Asset names contain a content hash, so assets can be cached for ever. */
const ASSETS = '/assets/';

const isBrowser = (c: HttpContext) => c.req.header('accept')?.includes('text/html');

/** The routes for browsers: the companion and dashboard pages, redirects to them, and the authority's certificate. */
export function pageRoutes(network: NetworkView): Hono<HttpEnv> {
  let files: Promise<Map<string, WebFile>> | undefined;

  async function serveFile(c: HttpContext): Promise<Response> {
    files ??= import('./page-files.ts').then(({ loadWebFiles }) => loadWebFiles());
    const { path } = c.req;
    const file = (await files).get(path);
    if (!file) return (await files).has(`${path}/`) ? c.redirect(`${path}/`) : c.notFound();
    const acceptsGzip = /\bgzip\b(?!;q=0(?!\.))/.test(c.req.header('accept-encoding') ?? '');
    c.header('Vary', 'Accept-Encoding', { append: true });
    if (acceptsGzip) c.header('Content-Encoding', 'gzip');
    return c.body(acceptsGzip ? file.gzipped : file.plain, 200, {
      'Content-Type': file.type,
      'Cache-Control': path.startsWith(ASSETS) ? 'public, max-age=31536000, immutable' : 'no-cache',
      'Content-Security-Policy': contentSecurityPolicy(c.var.origin, httpsInfoFor(c.var.origin, network).origin),
      'Referrer-Policy': 'no-referrer',
      'Cross-Origin-Opener-Policy': 'same-origin',
    });
  }

  return new Hono<HttpEnv>()
    .on(
      'GET',
      [...Object.values(PAGE_PATHS), ASSETS].map((folder) => `${folder}*`),
      serveFile,
    )
    .get(HTTPS_INFO_PATH, (c) => c.json(httpsInfoFor(c.var.origin, network)))
    .get('/', (c) =>
      isBrowser(c)
        ? c.redirect(PAGE_PATHS.companion)
        : c.text('This is an AIP Device Hub. On its machine, `aip --help` shows what it can do.\n'),
    )
    .get('/ca.crt', (c) => {
      const authority = network.listeners.certificate?.authority;
      if (!authority) throw new AIPError('not_found', 'The hub is serving no certificate of its own.');
      return c.body(authority, 200, { 'Content-Type': 'application/x-x509-ca-cert' });
    })
    .get('/pair', (c) => {
      if (isBrowser(c)) return c.redirect(`${PAGE_PATHS.dashboard}#/devices`);
      const code = /^\d{6}$/.exec(c.req.query('code') ?? '')?.[0] ?? 'CODE';
      return c.text(
        `To let the device in, run this on the hub's machine, with the code it shows:\n\n  aip devices approve ${code}\n`,
      );
    });
}

/**
 * Allows no inline or third-party content. The WebSocket origin is listed because `'self'` omits it in older Safari.
 */
function contentSecurityPolicy(origin: string, secureOrigin = ''): string {
  const own = ['script', 'style', 'img', 'manifest', 'worker'].map((kind) => `${kind}-src 'self'`);
  const none = ['default-src', 'base-uri', 'form-action', 'frame-ancestors'].map((kind) => `${kind} 'none'`);
  return [...none, ...own, `connect-src 'self' ${origin.replace(/^http/, 'ws')} ${secureOrigin}`.trim()].join('; ');
}
