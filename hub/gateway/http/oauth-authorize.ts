// The part of an MCP client's sign-in that happens in a browser: a page shows a code, and waits for the owner.
import { Hono } from 'hono';
import { html } from 'hono/html';
import { MCP_PATH, OAUTH_PATHS } from '../../../protocol/constants.ts';
import type { Store } from '../../base/store/store.ts';
import { toPublicError } from '../../base/telemetry/faults.ts';
import type { Log } from '../../base/telemetry/log.ts';
import type { Authorizations } from '../../core/access/authorizations.ts';
import { findClient, mayRedirectTo } from '../../core/access/oauth-clients.ts';
import type { HttpContext, HttpEnv } from './context.ts';
import { type Form, OAuthError, parseForm, required } from './oauth-forms.ts';

const WAIT_PATH = `${OAUTH_PATHS.authorize}/wait`;
const MAX_STATE_CHARS = 2048;

export function authorizeRoutes({
  store,
  authorizations,
  log,
}: {
  store: Store;
  authorizations: Authorizations;
  log: Log;
}) {
  const app = new Hono<HttpEnv>();

  app.get(OAUTH_PATHS.authorize, async (c) => {
    const query = parseForm(new URL(c.req.url).searchParams);
    const client = await findClient(store.read, required(query, 'client_id'));
    if (!client)
      throw new OAuthError(
        'invalid_client',
        'This client is not registered. Remove the server from it and add it again.',
      );
    const redirectUri = query.redirect_uri ?? (client.redirectUris.length === 1 ? client.redirectUris[0] : undefined);
    if (!redirectUri || !mayRedirectTo(client, redirectUri))
      throw new OAuthError('invalid_request', 'The client did not register this redirect_uri.');
    const address = c.var.sender;
    const ticket = await authorizations.start(client, { ...parseAuthorizationRequest(query, c), redirectUri, address });
    return c.redirect(`${WAIT_PATH}?ticket=${ticket}`);
  });

  app.get(WAIT_PATH, async (c) => {
    const progress = await authorizations.progress(c.req.query('ticket') ?? '');
    if ('waiting' in progress) {
      const { name, userCode, redirectUri } = progress.waiting;
      c.header('Refresh', '2');
      return renderPage(
        c,
        200,
        html`<h1>${name} asks to use your hub</h1>
        <p>If you have just started this yourself, run this on the hub's machine:</p>
        <pre>aip devices approve ${userCode}</pre>
        <p>This page then returns you, and the access, to ${redirectUri}</p>`,
      );
    }
    const { redirectUri, state, code } = progress.decided;
    const redirect = new URL(redirectUri);
    for (const [name, value] of Object.entries({
      code,
      error: code ? undefined : 'access_denied',
      state,
      iss: c.var.origin,
    })) {
      if (value) redirect.searchParams.set(name, value);
    }
    return c.redirect(redirect.href);
  });

  // Anyone can register a redirect URI, so errors are shown on a page, and the browser is redirected only after the
  // owner's decision (RFC 9700 section 4.11.2).
  return app.onError((error, c) => {
    const { message } = error instanceof OAuthError ? error : toPublicError(error, log);
    return renderPage(c, 400, html`<h1>This sign-in cannot go on</h1><p>${message}</p>`);
  });
}

function parseAuthorizationRequest(query: Form, c: HttpContext): { challenge: string; state?: string } {
  const { response_type, code_challenge = '', code_challenge_method, state } = query;
  if (response_type !== 'code') throw new OAuthError('unsupported_response_type', 'The response_type must be code.');
  if (code_challenge_method !== 'S256' || !/^[\w-]{43}$/.test(code_challenge)) {
    throw new OAuthError('invalid_request', 'The request needs a PKCE code_challenge, made with S256.');
  }
  if (state && state.length > MAX_STATE_CHARS) throw new OAuthError('invalid_request', 'The state is too long.');
  requireOwnResource(query, c);
  return { challenge: code_challenge, state };
}

/** Checks the resource indicator (RFC 8707): these tokens are valid only for the hub's MCP server. */
export function requireOwnResource({ resource }: Form, c: HttpContext): void {
  const own = c.var.origin + MCP_PATH;
  if (resource === undefined || [own, c.var.origin].includes(resource.replace(/\/$/, ''))) return;
  throw new OAuthError('invalid_target', `The resource must be ${own}.`);
}

function renderPage(c: HttpContext, status: 200 | 400, body: ReturnType<typeof html>) {
  c.header('Content-Security-Policy', "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'");
  c.header('Referrer-Policy', 'no-referrer');
  return c.html(
    html`<!doctype html><html lang="en"><meta name="viewport" content="width=device-width"><title>AIP Device Hub</title>
      <style>:root { color-scheme: light dark } body { font: 1.1rem/1.5 system-ui; max-width: 36rem; margin: 4rem auto; padding: 0 1rem; overflow-wrap: anywhere } pre { font-size: 1.3rem }</style>
      ${body}</html>`,
    status,
  );
}
