// System notifications. The page raises them while it is hidden, and Web Push does once it is closed.
import { AIPError } from '../../../protocol/errors.ts';
import type { PushMessage } from '../../../protocol/records/push.ts';
import type { AIPHub } from '../../sdk/index.ts';

export const supportsNotifications = () => 'Notification' in window && 'serviceWorker' in navigator;
export const hasNotificationPermission = () => supportsNotifications() && Notification.permission === 'granted';

/**
 * Undefined if registration fails, as it does when the user has clicked past a certificate warning. The page then still
 * works, but not offline.
 */
export const workerRegistration = navigator.serviceWorker?.register('/app/service-worker.js').then(
  () => navigator.serviceWorker.ready,
  () => undefined,
);

/**
 * The service worker shows the notification, as it does for a push, so the two look alike and one replaces the other.
 */
export async function notifyIfHidden(message: PushMessage): Promise<void> {
  if (document.hidden && hasNotificationPermission()) (await workerRegistration)?.active?.postMessage(message);
}

export async function closeNotification(tag: string): Promise<void> {
  if (hasNotificationPermission())
    for (const shown of (await (await workerRegistration)?.getNotifications({ tag })) ?? []) shown.close();
}

export async function requestNotificationPermission(): Promise<void> {
  if ((await Notification.requestPermission()) === 'granted') return;
  throw new AIPError('denied', 'Notifications are blocked. Allow them in the browser’s settings for this site.');
}

/** Idempotent. Called at each start, because a browser may change its subscription at any time. */
export async function subscribeToPush(hub: AIPHub): Promise<void> {
  const pushManager = (await workerRegistration)?.pushManager;
  if (!pushManager)
    throw new AIPError('unavailable', 'This browser takes no pushes here, so it notifies only while the page is open.');
  const options = { userVisibleOnly: true, applicationServerKey: await hub.push.key() };
  const subscription = await pushManager.subscribe(options).catch(async (error: unknown) => {
    // A subscription made for an earlier hub at this origin blocks a new one, so remove it and retry.
    if (!(await (await pushManager.getSubscription())?.unsubscribe())) throw error;
    return pushManager.subscribe(options);
  });
  await hub.push.subscribe(subscription.toJSON());
}
