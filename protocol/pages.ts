export const PAGE_PATHS = { companion: '/app/', dashboard: '/admin/' };
/** Where a page that is on plain HTTP learns the way to HTTPS. */
export const SECURE_WAY_PATH = '/secure.json';
/** A link to a page lasts this long, as it is left on screens and in terminals. */
export const LINK_SECONDS = 15 * 60;

export interface SecureWay {
  origin?: string;
  /** The SHA-256 fingerprint of `/ca.crt`, if the browser has to be taught to trust that. */
  authority?: string;
}

/** The invite is in the fragment, which a browser sends to no server. */
export const linkTo = (page: keyof typeof PAGE_PATHS, origin: string, invite: string) =>
  `${origin}${PAGE_PATHS[page]}#invite=${invite}`;
