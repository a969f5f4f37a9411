import { useState } from 'preact/hooks';
import { encode } from 'uqr';
import { collect } from '../../../../protocol/collect.ts';
import { LINK_SECONDS, linkTo } from '../../../../protocol/pages.ts';
import type { Grant, NetworkRecord } from '../../../sdk/index.ts';
import { Form } from '../../kit/forms.tsx';
import { Await } from '../../kit/load-states.tsx';
import { hub, useHub } from '../hub-client.ts';
import { Copyable, DialogButton } from '../layout.tsx';
import { describeGrant, GrantFields, parseGrant, WIDE_GRANT } from './grant.tsx';

const fetchPhones = async () =>
  (await collect(hub.devices.list({ limit: 1000 }))).filter(
    ({ kind, status }) => kind === 'phone' && status === 'active',
  );

export const PairPhone = () => (
  <DialogButton label="Pair a phone" class="primary">
    {() => <Invitation />}
  </DialogButton>
);

function Invitation() {
  const [grant, setGrant] = useState<Partial<Grant>>();
  const invited = useHub(
    async () =>
      grant && {
        network: await hub.network(),
        before: await fetchPhones(),
        ...(await hub.devices.invite({ ...grant, expiresIn: LINK_SECONDS })),
      },
    { key: JSON.stringify(grant), loadOnce: true },
  );
  const phones = useHub(fetchPhones, { reloadOn: ['devices'] }).data;

  if (!grant) {
    return (
      <Form submit="Show the QR code" onSubmit={(values) => setGrant(parseGrant(values))}>
        <p>Whoever scans the code gets in. Unless you narrow it here, they may use every session and agent.</p>
        <details>
          <summary>What it may use</summary>
          <div class="stack">
            <GrantFields grant={WIDE_GRANT} />
          </div>
        </details>
      </Form>
    );
  }
  return (
    <Await loaded={invited}>
      {(invitation) => {
        const newPhone =
          invitation && phones?.find(({ id }) => !invitation.before.some((earlier) => earlier.id === id));
        if (newPhone)
          return (
            <p class="note" role="status">
              <strong>
                <bdi>{newPhone.name}</bdi>
              </strong>{' '}
              is paired.
            </p>
          );
        return invitation && <InviteCode {...invitation} />;
      }}
    </Await>
  );
}

function InviteCode({
  network: { entrance, authority },
  invite,
  ...grant
}: Grant & { network: NetworkRecord; invite: string }) {
  const url = linkTo('companion', entrance ?? location.origin, invite);
  return (
    <>
      {entrance ? (
        <QrCode text={url} />
      ) : (
        <p class="note warn">
          No phone can reach this hub: start it with <code>--lan</code>. Meanwhile you can{' '}
          <a href={url} target="_blank" rel="noreferrer">
            open the companion here
          </a>
          .
        </p>
      )}
      <p>
        It works once, within {LINK_SECONDS / 60} minutes. {describeGrant(grant)}.
      </p>
      <Copyable text={url} noun="link" />
      {entrance?.startsWith('http:') && authority && (
        <p class="muted">
          The phone is first asked to trust the hub’s certificate, whose fingerprint begins{' '}
          <code>{authority.slice(0, 23)}</code>.
        </p>
      )}
    </>
  );
}

function QrCode({ text }: { text: string }) {
  const { data, size } = encode(text, { ecc: 'M', border: 3 });
  const dark = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : ''))).join('');
  return (
    <svg class="qr" viewBox={`0 0 ${size} ${size}`} role="img" aria-label="QR code of the link below">
      <path d={dark} />
    </svg>
  );
}
