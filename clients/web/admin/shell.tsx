import type { ComponentType } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { formatCount } from '../kit/format.ts';
import { useAction } from '../kit/forms.tsx';
import { Icon, type IconName, Logo } from '../kit/icon.tsx';
import { Await } from '../kit/load-states.tsx';
import { Activity } from './activity.tsx';
import { Agents } from './agents/agents.tsx';
import { Mesh } from './agents/mesh.tsx';
import { Audit } from './audit.tsx';
import { Preferences } from './context/preferences.tsx';
import { Rules } from './context/rules.tsx';
import { Search } from './context/search.tsx';
import { Sessions } from './context/sessions.tsx';
import { Tags } from './context/tags.tsx';
import { Health } from './health.tsx';
import { connection, hub, useHub, useOwnId } from './hub-client.ts';
import { Buttons } from './invokers/buttons.tsx';
import { Devices } from './invokers/devices.tsx';
import { Keys } from './invokers/keys.tsx';
import { Usage } from './invokers/usage.tsx';
import { hrefTo, route } from './route.ts';
import { fetchProgress, Start } from './start.tsx';
import { VirtualButton } from './virtual-button.tsx';

type Screen = [path: string, title: string, icon: IconName, view: ComponentType<{ id?: string }>];

const NAV_GROUPS: Record<string, Screen[]> = {
  Invokers: [
    ['devices', 'Devices', 'phone', Devices],
    ['buttons', 'Buttons', 'button', Buttons],
    ['keys', 'API keys', 'key', Keys],
    ['usage', 'Usage', 'chart', Usage],
  ],
  Agents: [
    ['agents', 'Agents', 'agent', Agents],
    ['mesh', 'Mesh', 'mesh', Mesh],
    ['activity', 'Activity', 'activity', Activity],
  ],
  Context: [
    ['sessions', 'Sessions', 'session', Sessions],
    ['search', 'Search', 'search', Search],
    ['tags', 'Tags', 'tag', Tags],
    ['preferences', 'Preferences', 'star', Preferences],
    ['rules', 'Rules', 'settings', Rules],
  ],
  Hub: [
    ['start', 'Get started', 'flag', Start],
    ['try', 'Virtual button', 'play', VirtualButton],
    ['audit', 'Audit log', 'shield', Audit],
    ['health', 'Health', 'health', Health],
  ],
};

async function countWaiting(): Promise<Partial<Record<string, number>>> {
  const [devices, agents] = await Promise.all([hub.devices.pending(), hub.agents.list()]);
  return { devices: devices.length, agents: agents.data.filter(({ pending }) => pending).length };
}

export function Shell() {
  const { screen, id } = route.value;
  const [, title = 'Dashboard', , View = FirstScreen] =
    Object.values(NAV_GROUPS)
      .flat()
      .find(([path]) => path === screen) ?? [];
  const waiting = useHub(countWaiting, { reloadOn: ['devices', 'agents'] }).data ?? {};
  const main = useRef<HTMLElement>(null);

  useEffect(() => {
    document.title = `${waiting.devices ? `(${waiting.devices}) ` : ''}${title} · AIP Device Hub`;
  }, [title, waiting.devices]);
  useEffect(() => {
    main.current?.focus({ preventScroll: true });
    document.querySelector('[aria-current]')?.scrollIntoView({ inline: 'center', block: 'nearest' });
    scrollTo(0, 0);
  }, [screen, id]);

  return (
    <div class="shell">
      <header>
        <p class="brand row">
          <Logo size={28} /> AIP Device Hub
        </p>
        <nav aria-label="Screens">
          {Object.entries(NAV_GROUPS).map(([group, screens]) => (
            <div key={group} class="nav-group">
              <span class="muted">{group}</span>
              {screens.map(([path, name, icon]) => (
                <a key={path} href={hrefTo(path)} aria-current={path === screen ? 'page' : undefined}>
                  <Icon name={icon} /> {name}
                  {Boolean(waiting[path]) && (
                    <span class="badge warn">
                      {waiting[path]}
                      <span class="visually-hidden"> waiting</span>
                    </span>
                  )}
                </a>
              ))}
            </div>
          ))}
        </nav>
        <SignOut />
      </header>
      <main ref={main} tabIndex={-1}>
        <div class="banners" role="status">
          {connection.state.value === 'offline' && (
            <p class="note warn">The hub cannot be reached. This may be out of date.</p>
          )}
          {Boolean(waiting.devices) && !['devices', 'start'].includes(screen) && (
            <p class="note">
              Waiting for your approval: <a href={hrefTo('devices')}>{formatCount(waiting.devices ?? 0, 'device')}</a>
            </p>
          )}
        </div>
        <View key={id} id={id} />
      </main>
    </div>
  );
}

/** Redirects to "Get started" until a device is paired, and to "Devices" after that. */
function FirstScreen() {
  const progress = useHub(fetchProgress);
  const screen = progress.data && (progress.data.device ? 'devices' : 'start');
  useEffect(() => screen && location.replace(hrefTo(screen)), [screen]);
  return <Await loaded={progress}>{() => null}</Await>;
}

function SignOut() {
  const [ownId, { run, errorNote }] = [useOwnId(), useAction()];
  return (
    <div class="sign-out">
      {errorNote}
      <button type="button" class="quiet" onClick={() => run(() => hub.devices.revoke(ownId))}>
        Sign out
      </button>
    </div>
  );
}
