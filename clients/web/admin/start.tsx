import type { ComponentChildren } from 'preact';
import { collect } from '../../../protocol/collect.ts';
import { Icon } from '../kit/icon.tsx';
import { Await } from '../kit/load-states.tsx';
import { ConnectAgent } from './agents/connect.tsx';
import { hub, useHub } from './hub-client.ts';
import { Approvals } from './invokers/approvals.tsx';
import { PairPhone } from './invokers/pair-phone.tsx';
import { Screen } from './layout.tsx';
import { hrefTo } from './route.ts';

export async function fetchProgress() {
  const [agents, devices, invocations] = await Promise.all([
    hub.agents.list(),
    collect(hub.devices.list({ limit: 1000 })),
    hub.invocations.list({ limit: 1 }),
  ]);
  return {
    agent: agents.data.find(({ source }) => source !== 'built-in'),
    device: devices.find(({ kind, status }) => status === 'active' && kind !== 'dashboard'),
    invocation: invocations.data[0],
  };
}

export function Start() {
  return (
    <Screen title="Get started" about="Three steps, in any order.">
      <Approvals />
      <Await loaded={useHub(fetchProgress, { reloadOn: ['agents', 'devices', 'invocations'] })}>
        {({ agent, device, invocation }) => (
          <ol class="stack steps">
            <Step
              number={1}
              title="Connect an agent"
              done={agent && `${agent.name} is connected.`}
              action={<ConnectAgent />}
            >
              A local model, a hosted one, or Home Assistant. The built-in assistant already keeps lists, notes and
              timers, with no key.
            </Step>
            <Step number={2} title="Pair a device" done={device && `${device.name} is paired.`} action={<PairPhone />}>
              A phone scans a QR code. An ESP32, a kiosk or a xiaozhi speaker shows six digits, and appears here for you
              to approve.
            </Step>
            <Step
              number={3}
              title="Try it"
              done={invocation && <a href={hrefTo('activity', invocation.id)}>See where the time went.</a>}
              action={
                <a class="button primary" href={hrefTo('try')}>
                  Press the virtual button
                </a>
              }
            >
              Ask something from your device, or from here, with no hardware.
            </Step>
          </ol>
        )}
      </Await>
    </Screen>
  );
}

type StepProps = { number: number; title: string } & Record<'done' | 'action' | 'children', ComponentChildren>;

function Step({ number, title, done, action, children }: StepProps) {
  return (
    <li class="card">
      <span class={done ? 'number primary' : 'number'} aria-hidden="true">
        {done ? <Icon name="check" /> : number}
      </span>
      <div class="stack tight">
        <h2>{title}</h2>
        <p class="muted">{children}</p>
        {done && (
          <p>
            <strong>Done.</strong> {done}
          </p>
        )}
      </div>
      <div>{action}</div>
    </li>
  );
}
