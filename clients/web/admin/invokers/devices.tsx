import { gather } from '../../../../protocol/gather.ts';
import type { Device, Refusal } from '../../../sdk/index.ts';
import { shortFingerprint, when } from '../../kit/format.ts';
import { Form, TextField } from '../../kit/forms.tsx';
import { Advice, Empty } from '../../kit/load-states.tsx';
import { hub, useHub, useOwnId } from '../hub-client.ts';
import { Badge, Confirm, Facts, Opener, Row, Rows, Screen, Section } from '../layout.tsx';
import { hrefTo } from '../route.ts';
import { Approvals } from './approvals.tsx';
import { describeGrant, GrantFields, grantIn } from './grant.tsx';
import { PairPhone } from './pair-phone.tsx';

export function Devices() {
  const all = useHub(() => gather(hub.devices.list({ limit: 1000 })), { on: ['devices', 'buttons'] });
  const refusals = useHub(() => hub.devices.refusals(), { on: ['devices'] });
  const those = (test: (device: Device) => boolean) => ({ ...all, data: all.data?.filter(test) });
  const isBrowser = ({ kind, status }: Device) => kind === 'dashboard' && status === 'active';
  const revoked = those(({ kind, status }) => status === 'revoked' && kind !== 'dashboard');
  const rowOf = (device: Device) => <DeviceRow key={device.id} device={device} />;

  return (
    <Screen title="Devices" about="A device that asks to pair appears here by itself." actions={<PairPhone />}>
      <Approvals />
      <Section title="Paired">
        <Rows
          of={those((device) => device.status === 'active' && !isBrowser(device))}
          empty={
            <Empty title="No devices yet">
              Pair a phone, or press the <a href={hrefTo('try')}>virtual button</a>.
            </Empty>
          }
        >
          {rowOf}
        </Rows>
      </Section>
      <Section title="Refused lately">
        <Rows
          of={refusals}
          empty={<Empty title="Nothing has been refused">When a device does not get in, the reason is here.</Empty>}
        >
          {(refusal) => <RefusalRow refusal={refusal} />}
        </Rows>
      </Section>
      <Section title="Signed in to this dashboard">
        <Rows of={those(isBrowser)} empty={null}>
          {rowOf}
        </Rows>
      </Section>
      {Boolean(revoked.data?.length) && (
        <details>
          <summary>Revoked</summary>
          <Rows of={revoked} empty={null}>
            {rowOf}
          </Rows>
        </details>
      )}
    </Screen>
  );
}

function DeviceRow({ device }: { device: Device }) {
  const { id, name, kind, tier, online, status, lastSeenAt, fingerprint } = device;
  const actions = status === 'active' && (
    <>
      {kind !== 'dashboard' && (
        <Opener label="Edit" title={`Edit ${name}`}>
          {(close) => <Edit device={device} close={close} />}
        </Opener>
      )}
      <Confirm label="Revoke" of={name} act={() => hub.devices.revoke(id)}>
        Its links, its runs and all that it is owed end at once. To come back, it must be approved again.
      </Confirm>
    </>
  );
  const badges = (
    <>
      {online && <Badge tone="good">Online</Badge>}
      {id === useOwnId() && <Badge>This browser</Badge>}
      {tier === 'secret' && <Badge tone="warn">No key: its secret can be copied</Badge>}
    </>
  );
  const seen = !online && (lastSeenAt ? `last seen ${when(lastSeenAt)}` : 'never seen');
  return (
    <Row title={name} badges={badges} actions={actions}>
      <div>
        <Facts of={[kind, seen, fingerprint && `key ${shortFingerprint(fingerprint)}`]} />
        {status === 'active' && <p class="faint">{describeGrant(device)}</p>}
      </div>
    </Row>
  );
}

function Edit({ device, close }: { device: Device; close(): void }) {
  return (
    <Form
      submit="Save"
      onSubmit={(entries) =>
        hub.devices.update(device.id, { name: entries.text('name'), ...grantIn(entries) }).then(close)
      }
    >
      <TextField label="Name" name="name" initial={device.name} required />
      <GrantFields grant={device} />
    </Form>
  );
}

function RefusalRow({ refusal: { name, address, code, message, hint = '', count, at } }: { refusal: Refusal }) {
  return (
    <Row title={name ?? address} badges={<Badge tone="bad">{code}</Badge>}>
      <p>
        {message} <Advice text={hint} />
      </p>
      <Facts of={[when(at), name && address, count > 1 && `${count} times`]} />
    </Row>
  );
}
