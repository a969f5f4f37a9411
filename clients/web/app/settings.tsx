import { EVERYTHING } from '../../../protocol/constants.ts';
import type { Identity } from '../../../protocol/records/access.ts';
import { Check, Dialog, type Entries, Form, TextField, useAction } from '../kit/forms.tsx';
import { may } from './catalogue.ts';
import type { Companion } from './companion.ts';
import { askToNotify, canNotify, mayNotify, subscribeToPush } from './notifications.ts';

export function Settings({ companion, me, onClose }: { companion: Companion; me: Identity; onClose(): void }) {
  const { hub, readsAloud, notifies, choice } = companion;
  const { run, fault } = useAction();
  const isInstalled = matchMedia('(display-mode: standalone)').matches;
  const isNotifying = notifies.value && mayNotify();

  async function toggleNotifications(): Promise<void> {
    if (isNotifying) await hub.push.unsubscribe();
    else await askToNotify();
    notifies.value = !isNotifying;
    if (notifies.value) await subscribeToPush(hub);
  }

  async function makeSession(entries: Entries): Promise<void> {
    const { id } = await hub.sessions.create({ name: entries.text('name') });
    choice.value = { ...choice.value, session: id };
    onClose();
  }

  return (
    <Dialog title="Settings" onClose={onClose}>
      <div>
        <Check
          checked={readsAloud.value}
          onChange={() => {
            readsAloud.value = !readsAloud.value;
          }}
        >
          Read replies aloud when I type, too
        </Check>
        {canNotify() && (
          <Check checked={isNotifying} onChange={() => run(toggleNotifications)}>
            Notify me of questions, timers and announcements
          </Check>
        )}
      </div>
      {fault}
      {!isInstalled && (
        <p class="note">
          To keep this on your home screen, choose Add to Home Screen in the browser’s menu, or under Share. On an
          iPhone only that copy can notify you, and it pairs once more, by a code.
        </p>
      )}
      {me.sessions.includes(EVERYTHING) && may(me, 'write') && (
        <details>
          <summary>New session</summary>
          <Form submit="Make it" onSubmit={makeSession}>
            <TextField label="Name" name="name" required />
          </Form>
        </details>
      )}
      <p class="faint">
        Paired as <bdi>{me.name}</bdi>. The hub’s owner can rename it, widen what it may use, or revoke it.
      </p>
    </Dialog>
  );
}
