import { collect } from '../../../../protocol/collect.ts';
import type { Device, Refusal } from '../../../sdk/index.ts';
import { formatTime, shortFingerprint } from '../../kit/format.ts';
import { Form, TextField } from '../../kit/forms.tsx';
import { Empty, HintText } from '../../kit/load-states.tsx';
import { hub, useHub, useOwnId } from '../hub-client.ts';
import { Badge, ConfirmButton, DetailLine, DialogButton, Row, Rows, Screen, Section } from '../layout.tsx';
import { hrefTo } from '../route.ts';
import { Approvals } from './approvals.tsx';
import { describeGrant, GrantFields, parseGrant } from './grant.tsx';
import { PairPhone } from './pair-phone.tsx';

export function Devices() {
  const all = useHub(() => collect(hub.devices.list({ limit: 1000 })), { reloadOn: ['devices', 'buttons'] });
  const refusals = useHub(() => hub.devices.refusals(), { reloadOn: ['devices'] });
  const devicesWhere = (test: (device: Device) => boolean) => ({ ...all, data: all.data?.filter(test) });
  const isBrowser = ({ kind, status }: Device) => kind === 'dashboard' && status === 'active';
  const revoked = devicesWhere(({ kind, status }) => status === 'revoked' && kind !== 'dashboard');
  const rowOf = (device: Device) => <DeviceRow key={device.id} device={device} />;

  return (
    <Screen title="Devices" about="A device that asks to pair appears here by itself." actions={<PairPhone />}>
      <Approvals />
      <Section title="Paired">
        <Rows
          list={devicesWhere((device) => device.status === 'active' && !isBrowser(device))}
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
          list={refusals}
          empty={<Empty title="Nothing has been refused">When a device does not get in, the reason is here.</Empty>}
        >
          {(refusal) => <RefusalRow refusal={refusal} />}
        </Rows>
      </Section>
      <Section title="Signed in to this dashboard">
        <Rows list={devicesWhere(isBrowser)} empty={null}>
          {rowOf}
        </Rows>
      </Section>
      {Boolean(revoked.data?.length) && (
        <details>
          <summary>Revoked</summary>
          <Rows list={revoked} empty={null}>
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
        <DialogButton label="Edit" title={`Edit ${name}`}>
          {(close) => <DeviceForm device={device} close={close} />}
        </DialogButton>
      )}
      <ConfirmButton label="Revoke" subject={name} onAction={() => hub.devices.revoke(id)}>
        Its links, its runs and all that it is owed end at once. To come back, it must be approved again.
      </ConfirmButton>
    </>
  );
  const badges = (
    <>
      {online && <Badge tone="good">Online</Badge>}
      {id === useOwnId() && <Badge>This browser</Badge>}
      {tier === 'secret' && <Badge tone="warn">No key: its secret can be copied</Badge>}
    </>
  );
  const seen = !online && (lastSeenAt ? `last seen ${formatTime(lastSeenAt)}` : 'never seen');
  return (
    <Row title={name} badges={badges} actions={actions}>
      <div>
        <DetailLine items={[kind, seen, fingerprint && `key ${shortFingerprint(fingerprint)}`]} />
        {status === 'active' && <p class="muted">{describeGrant(device)}</p>}
      </div>
    </Row>
  );
}

function DeviceForm({ device, close }: { device: Device; close(): void }) {
  return (
    <Form
      submit="Save"
      onSubmit={(values) =>
        hub.devices.update(device.id, { name: values.text('name'), ...parseGrant(values) }).then(close)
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
        {message} <HintText text={hint} />
      </p>
      <DetailLine items={[formatTime(at), name && address, count > 1 && `${count} times`]} />
    </Row>
  );
}
