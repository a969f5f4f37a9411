import { EVERYTHING } from '../../../protocol/constants.ts';
import type { Identity } from '../../../protocol/records/access.ts';
import { Checkbox, Dialog, Form, type FormValues, TextField, useAction } from '../kit/forms.tsx';
import { hasScope } from './catalogue.ts';
import type { Companion } from './companion.ts';
import {
  hasNotificationPermission,
  requestNotificationPermission,
  subscribeToPush,
  supportsNotifications,
} from './notifications.ts';

export function Settings({ companion, me, onClose }: { companion: Companion; me: Identity; onClose(): void }) {
  const { hub, readsAloud, notifies, selection } = companion;
  const { run, errorNote } = useAction();
  const isInstalled = matchMedia('(display-mode: standalone)').matches;
  const isNotifying = notifies.value && hasNotificationPermission();

  async function toggleNotifications(): Promise<void> {
    if (isNotifying) await hub.push.unsubscribe();
    else await requestNotificationPermission();
    notifies.value = !isNotifying;
    if (notifies.value) await subscribeToPush(hub);
  }

  async function createSession(values: FormValues): Promise<void> {
    const { id } = await hub.sessions.create({ name: values.text('name') });
    selection.value = { ...selection.value, session: id };
    onClose();
  }

  return (
    <Dialog title="Settings" onClose={onClose}>
      <div>
        <Checkbox
          checked={readsAloud.value}
          onChange={() => {
            readsAloud.value = !readsAloud.value;
          }}
        >
          Read replies aloud when I type, too
        </Checkbox>
        {supportsNotifications() && (
          <Checkbox checked={isNotifying} onChange={() => run(toggleNotifications)}>
            Notify me of questions, timers and announcements
          </Checkbox>
        )}
      </div>
      {errorNote}
      {!isInstalled && (
        <p class="note">
          To keep this on your home screen, choose Add to Home Screen in the browser’s menu, or under Share. On an
          iPhone only that copy can notify you, and it pairs once more, by a code.
        </p>
      )}
      {me.sessions.includes(EVERYTHING) && hasScope(me, 'write') && (
        <details>
          <summary>New session</summary>
          <Form submit="Make it" onSubmit={createSession}>
            <TextField label="Name" name="name" required />
          </Form>
        </details>
      )}
      <p class="muted">
        Paired as <bdi>{me.name}</bdi>. The hub’s owner can rename it, widen what it may use, or revoke it.
      </p>
    </Dialog>
  );
}
