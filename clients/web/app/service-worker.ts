// Opens the companion with no network, and shows its notifications. It is a classic script, so it imports only types.
/// <reference lib="webworker" />
import type { PushMessage } from '../../../protocol/records/push.ts';

declare const self: ServiceWorkerGlobalScope;

const CACHE = 'companion';
const PAGE = '/app/';
/** Away from home the hub's address is not refused, only never answered. */
const PATIENCE_MS = 2500;
const TITLES = { reply: 'Reply', announcement: 'Announcement', timer: 'Timer', question: 'Question' };

self.addEventListener('install', (event) => event.waitUntil(fetchPage().then(() => self.skipWaiting())));
self.addEventListener('activate', (event) => event.waitUntil(self.clients.claim()));

self.addEventListener('fetch', (event) => {
  const { pathname } = new URL(event.request.url);
  if (pathname === PAGE) event.respondWith(freshOrKept(event));
  else if (/^\/(assets|app)\//.test(pathname)) event.respondWith(keptOrFetched(event.request));
});

self.addEventListener('push', (event) => event.waitUntil(notify(event.data?.json())));
self.addEventListener('message', (event) => event.waitUntil(notify(event.data)));

self.addEventListener('notificationclick', (event) => {
  event.notification.close();
  event.waitUntil(
    self.clients.matchAll({ type: 'window' }).then(([open]) => open?.focus() ?? self.clients.openWindow(PAGE)),
  );
});

function notify({ id, kind, text }: PushMessage): Promise<void> {
  const requireInteraction = kind === 'question' || kind === 'timer';
  return self.registration.showNotification(TITLES[kind], {
    body: text,
    tag: id,
    icon: `${PAGE}icon-192.png`,
    requireInteraction,
  });
}

async function freshOrKept(event: FetchEvent): Promise<Response> {
  const [fresh, kept] = [fetchPage(), await caches.match(PAGE, { ignoreVary: true })];
  event.waitUntil(fresh.catch(() => {}));
  if (!kept) return fresh;
  const late = new Promise<Response>((resolve) => setTimeout(resolve, PATIENCE_MS, kept));
  return Promise.race([fresh.catch(() => kept), late]);
}

async function keptOrFetched(request: Request): Promise<Response> {
  return (await caches.match(request, { ignoreVary: true })) ?? fetch(request);
}

/** A page is kept only once all that it names is, so what is kept always works. */
async function fetchPage(): Promise<Response> {
  const [cache, page] = await Promise.all([caches.open(CACHE), fetch(PAGE)]);
  if (!page.ok) throw new Error(`The hub answered ${page.status}.`);
  const named = new Set((await page.clone().text()).match(/(?<=")\/(assets|app)\/[^"]+/g));
  await cache.addAll([...named]);
  await cache.put(PAGE, page.clone());
  for (const request of await cache.keys()) {
    const { pathname } = new URL(request.url);
    if (pathname !== PAGE && !named.has(pathname)) await cache.delete(request, { ignoreVary: true });
  }
  return page;
}
