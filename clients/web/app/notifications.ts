// The system's notifications: from this page while it is hidden, and by Web Push once it is closed.
import { AIPError } from '../../../protocol/errors.ts';
import type { PushMessage } from '../../../protocol/records/push.ts';
import type { AIPHub } from '../../sdk/index.ts';

export const canNotify = () => 'Notification' in window && 'serviceWorker' in navigator;
export const mayNotify = () => canNotify() && Notification.permission === 'granted';

/** It fails where the certificate was only clicked past. The page then works, though not offline. */
export const worker = navigator.serviceWorker?.register('/app/service-worker.js').then(
  () => navigator.serviceWorker.ready,
  () => undefined,
);

/** The worker shows it, as it does a push, so that the two look alike and one replaces the other. */
export async function notifyIfHidden(message: PushMessage): Promise<void> {
  if (document.hidden && mayNotify()) (await worker)?.active?.postMessage(message);
}

export async function withdrawNotification(tag: string): Promise<void> {
  if (mayNotify()) for (const shown of (await (await worker)?.getNotifications({ tag })) ?? []) shown.close();
}

export async function askToNotify(): Promise<void> {
  if ((await Notification.requestPermission()) === 'granted') return;
  throw new AIPError('denied', 'Notifications are blocked. Allow them in the browser’s settings for this site.');
}

/** Safe to repeat. A browser may change its subscription at any time, so this is done at each start. */
export async function subscribeToPush(hub: AIPHub): Promise<void> {
  const pushes = (await worker)?.pushManager;
  if (!pushes)
    throw new AIPError('unavailable', 'This browser takes no pushes here, so it notifies only while the page is open.');
  const options = { userVisibleOnly: true, applicationServerKey: await hub.push.key() };
  const subscription = await pushes.subscribe(options).catch(async (error: unknown) => {
    // One that was made for an earlier hub at this address stands in the way.
    if (!(await (await pushes.getSubscription())?.unsubscribe())) throw error;
    return pushes.subscribe(options);
  });
  await hub.push.subscribe(subscription.toJSON());
}
