export const PAGE_PATHS = { companion: '/app/', dashboard: '/admin/' };
/** The route from which a page served over plain HTTP learns the hub's HTTPS origin. */
export const HTTPS_INFO_PATH = '/secure.json';
/** How long an invite link to a page is valid. It is short because links are left on screens and in terminals. */
export const LINK_SECONDS = 15 * 60;

export interface HttpsInfo {
  origin?: string;
  /** The SHA-256 fingerprint of `/ca.crt`, if the user must install that certificate authority in the browser. */
  authority?: string;
}

/** Builds an invite link to a page. The invite goes in the fragment, which browsers do not send to servers. */
export const linkTo = (page: keyof typeof PAGE_PATHS, origin: string, invite: string) =>
  `${origin}${PAGE_PATHS[page]}#invite=${invite}`;
